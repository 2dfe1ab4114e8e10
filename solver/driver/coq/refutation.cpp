// Takes the walk of coq/Walk.v, and adds a play wherever those so far refute too little. A new play
// may change an earlier turn of the walk, so it is taken again until it needs none. That last time
// is then, step for step, the one that Coq takes.
#include "solver/driver/coq/refutation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/driver/coq/merging.hpp"
#include "solver/engines/game/scheduler.hpp"

namespace cnum::coq {
namespace {

constexpr Count kMostRefuted = 32;
// Coq takes every run and checks every position again, and is far slower.
constexpr std::size_t kMostRuns = 150'000'000;
constexpr std::size_t kMostPositions = 30'000;
constexpr Effort kEffortToPlay = 20'000'000;

using game::Member;

class Walker {
 public:
  // Without `by_strategy`, only collisions are tried.
  Walker(const game::Arena& arena, const std::vector<Symmetry>& symmetries, Count processes,
         bool by_strategy, Meter& meter)
      : arena_(arena), symmetries_(symmetries), meter_(meter), choice_{0, processes} {
    if (by_strategy) scheduler_.emplace(arena);
    for (Id call = 0; call < arena.calls(); ++call)
      members_.insert(members_.end(), {{Team::A, call}, {Team::B, call}});
  }

  // Returns whether every choice is refuted.
  bool run() {
    for (grew_ = true; std::exchange(grew_, false);) {
      runs_ = 0;
      for (auto& filed : plays_) {
        std::ranges::stable_sort(filed.second, std::greater{}, &Counted::wins);
        for (Counted& counted : filed.second) counted.wins = 0;
      }
      if (!walk_all()) return false;
    }
    return true;
  }

  [[nodiscard]] const game::Strategy& strategy() const { return strategy_.moves; }

  [[nodiscard]] std::map<std::uint64_t, std::vector<Play>> plays() const {
    std::map<std::uint64_t, std::vector<Play>> used;
    for (const auto& [teams, all] : plays_) {
      for (const Counted& counted : all) {
        if (counted.wins > 0) used[teams].push_back(counted.play);
      }
    }
    return used;
  }

 private:
  struct Counted {
    Play play;
    std::size_t wins = 0;
  };
  using Fixing = std::vector<const Symmetry*>;

  static Member image(const Symmetry& symmetry, Member member) {
    return {symmetry.exchanges_teams ? other(member.team) : member.team,
            symmetry.calls[member.call]};
  }
  static Id image(const Symmetry& symmetry, Id state) { return symmetry.states[state]; }

  template <typename Item>
  static Fixing those_that_fix(Fixing symmetries, Item item) {
    std::erase_if(symmetries, [&](const Symmetry* one) { return image(*one, item) != item; });
    return symmetries;
  }

  template <typename Item>
  void strike_orbit(std::vector<Item>& left, Item item, const Fixing& symmetries) {
    std::vector<Item> orbit{item};
    for (std::size_t at = 0; at < orbit.size(); ++at) {
      for (const Symmetry* symmetry : symmetries) {
        const Item next = image(*symmetry, orbit[at]);
        if (std::ranges::find(orbit, next) == orbit.end()) orbit.push_back(next);
      }
    }
    meter_.charge(orbit.size() * (left.size() + orbit.size() * symmetries.size()));
    std::erase_if(left, [&](Item one) { return std::ranges::find(orbit, one) != orbit.end(); });
  }

  bool walk_all() {
    Fixing all;
    for (const Symmetry& symmetry : symmetries_) all.push_back(&symmetry);
    std::vector<Id> starts(arena_.states());
    std::iota(starts.begin(), starts.end(), 0);
    for (; !starts.empty(); strike_orbit(starts, choice_.start, all)) {
      choice_.start = starts.front();
      if (!walk(those_that_fix(all, choice_.start), members_)) return false;
    }
    return true;
  }

  // The newest member comes first.
  template <typename Work>
  bool with(Member member, Work work) {
    choice_.members.insert(choice_.members.begin(), member);
    const bool outcome = work();
    choice_.members.erase(choice_.members.begin());
    return outcome;
  }

  [[nodiscard]] bool has(Team team) const {
    return std::ranges::count(choice_.members, team, &Member::team) > 0;
  }

  bool walk(const Fixing& fixing, std::vector<Member> left) {
    if (choice_.whole()) return false;
    std::erase_if(left,
                  [&](Member member) { return with(member, [&] { return !fits() || beaten(); }); });
    const auto wanted = [&](Member member) {
      return !has(Team::A) ? member.team == Team::A : has(Team::B) || member.team == Team::B;
    };
    while (true) {
      const auto next = std::ranges::find_if(left, wanted);
      if (next == left.end()) return true;
      const Member member = *next;
      if (!with(member, [&] { return walk(those_that_fix(fixing, member), left); })) return false;
      strike_orbit(left, member, fixing);
    }
  }

  [[nodiscard]] bool fits() const {
    const auto kind_of = [&](Member member) { return arena_.kind_of(member.call); };
    const Id kind = kind_of(choice_.members[0]);
    return static_cast<Count>(std::ranges::count(choice_.members, kind, kind_of)) <=
           arena_.kinds()[kind].room;
  }

  [[nodiscard]] std::uint64_t teams_key() const {
    std::uint64_t key = 1;
    for (auto member = choice_.members.rbegin(); member != choice_.members.rend(); ++member)
      key = 2 * key + side_of(member->team);
    return key;
  }

  bool wins_by(const Play& play) {
    meter_.charge(100 + 40 * play.runs.size());
    if ((runs_ += 3 + play.runs.size()) > kMostRuns)
      throw TooLarge("there are too many choices to walk through");
    const game::Position end = played(arena_, choice_, play);
    return game::evidently_won(end) ||
           (!strategy_.listed.empty() && strategy_.listed.contains(game::canonical(end)));
  }

  bool beaten() {
    if (!has(Team::A) || !has(Team::B)) return false;
    std::vector<Counted>& known = plays_[teams_key()];
    const auto by_known = [&] {
      const auto winner = std::ranges::find_if(
          known, [&](const Counted& counted) { return wins_by(counted.play); });
      if (winner != known.end()) ++winner->wins;
      return winner != known.end();
    };
    if (by_known()) return true;
    std::optional<Play> play = colliding_play(arena_, choice_, meter_);
    if (!play) play = play_into_strategy();
    if (!play) return false;
    grew_ = true;
    if (!by_known()) known.push_back({std::move(*play), 1});
    if (!by_known()) throw std::logic_error("a play for Coq does not win");
    return true;
  }

  std::optional<Play> play_into_strategy() {
    if (!scheduler_) return std::nullopt;
    const auto outcome = scheduler_->play(choice_, kEffortToPlay, meter_);
    if (outcome == game::Scheduler::Outcome::Open && choice_.whole())
      throw TooLarge("the game is too long");
    if (outcome != game::Scheduler::Outcome::Won) return std::nullopt;
    for (Play& play : opening_plays(choice_)) {
      if (!scheduler_->extend(strategy_, played(arena_, choice_, play), meter_.limits())) continue;
      if (strategy_.moves.size() > kMostPositions)
        throw TooLarge(fmt::format("the strategy has more than {} positions", kMostPositions));
      return std::move(play);
    }
    throw std::logic_error("the scheduler has won from no opening");
  }

  const game::Arena& arena_;
  const std::vector<Symmetry>& symmetries_;
  Meter& meter_;
  std::optional<game::Scheduler> scheduler_;
  std::vector<Member> members_;
  game::Choice choice_;
  game::Scheduler::Wins strategy_;
  std::map<std::uint64_t, std::vector<Counted>> plays_;
  bool grew_ = false;
  std::size_t runs_ = 0;
};

// The arena numbers the responses of each call in order of appearance.
void name_responses(game::Strategy& strategy, const game::Arena& arena, const Listing& table,
                    const Merging& merging) {
  for (auto& entry : strategy) {
    for (game::Standing& standing : entry.first.standings) {
      if (standing.unaware()) continue;
      Id state = 0;
      while (arena.response(state, standing.call) != standing.response) ++state;
      standing.response = table.rows[merging.calls[standing.call].second].at(state).response;
    }
  }
}

}  // namespace

std::optional<Wins> wins_of(const Spec& spec, const Listing& table, Count processes, Meter& meter) {
  if (processes > kMostRefuted)
    throw TooLarge(fmt::format("a walk has at most {} processes", kMostRefuted));
  const game::Arena arena(spec, table.states, table.calls, meter);
  Wins wins{merging_of(spec, table, arena), symmetries_of(spec, arena, meter)};
  for (const bool by_strategy : {false, true}) {
    Walker walker(arena, wins.symmetries, processes, by_strategy, meter);
    if (!walker.run()) continue;
    wins.plays = walker.plays();
    wins.strategy = walker.strategy();
    name_responses(wins.strategy, arena, table, wins.merging);
    return wins;
  }
  return std::nullopt;
}

}  // namespace cnum::coq
