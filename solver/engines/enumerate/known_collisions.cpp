#include "solver/engines/enumerate/known_collisions.hpp"

#include <algorithm>

namespace cnum::enumerate {
namespace {

constexpr std::size_t kKept = 16;

}  // namespace

void KnownCollisions::reject(Machine& machine, StateId start, std::span<const Member> choice,
                             std::uint32_t team, std::vector<Candidate>& candidates) {
  for (std::size_t i = 0; i < pairs_.size() && !candidates.empty(); ++i) {
    const std::size_t before = candidates.size();
    replay(pairs_[i], machine, start, choice, team, candidates, 0);
    if (candidates.size() < before && i > 0) std::swap(pairs_[i], pairs_[i - 1]);
  }
}

void KnownCollisions::learn(Machine& machine, StateId start, std::span<const Member> choice,
                            const Executions& executions, std::vector<Candidate>& candidates,
                            std::size_t from) {
  executions.trace(choice, fresh_.orders);
  const auto shared = std::ranges::find_if(fresh_.orders[0], [&](std::uint32_t position) {
    return machine.silent(choice[position].call) &&
           std::ranges::find(fresh_.orders[1], position) != fresh_.orders[1].end();
  });
  if (shared == fresh_.orders[0].end()) return;
  fresh_.shared = *shared;
  replay(fresh_, machine, start, choice.first(choice.size() - 1), choice.back().team, candidates,
         from);
  if (pairs_.size() < kKept) pairs_.emplace_back();
  std::swap(pairs_.back(), fresh_);
  std::rotate(pairs_.begin() + std::ssize(pairs_) / 2, pairs_.end() - 1, pairs_.end());
}

// The shared process must be silent, so that final states that look alike make equal views.
void KnownCollisions::replay(const Pair& pair, Machine& machine, StateId start,
                             std::span<const Member> choice, std::uint32_t team,
                             std::vector<Candidate>& candidates, std::size_t from) {
  const std::size_t newcomer = choice.size();
  const auto team_at = [&](std::size_t at) { return at == newcomer ? team : choice[at].team; };
  if (team_at(pair.orders[0][0]) == team_at(pair.orders[1][0])) return;
  if (pair.shared != newcomer && !machine.silent(choice[pair.shared].call)) return;

  // What precedes the newcomer is the same for every candidate.
  std::array<StateId, 2> before{start, start};
  std::array<std::span<const std::uint32_t>, 2> rest{pair.orders[0], pair.orders[1]};
  for (std::size_t side = 0; side < 2; ++side) {
    for (; !rest[side].empty() && rest[side][0] != newcomer; rest[side] = rest[side].subspan(1)) {
      before[side] = machine.next(before[side], choice[rest[side][0]].call);
    }
  }
  const auto seen = [&](std::size_t side, CallId call) {
    StateId state = before[side];
    if (!rest[side].empty()) state = machine.next(state, call);
    for (std::size_t i = 1; i < rest[side].size(); ++i) {
      state = machine.next(state, choice[rest[side][i]].call);
    }
    return machine.seen(state);
  };
  std::size_t kept = from;
  for (std::size_t i = from; i < candidates.size(); ++i) {
    const CallId call = candidates[i].call;
    const bool collides =
        seen(0, call) == seen(1, call) && (pair.shared != newcomer || machine.silent(call));
    candidates[kept] = candidates[i];
    kept += collides ? 0 : 1;
  }
  candidates.resize(kept);
}

}  // namespace cnum::enumerate
