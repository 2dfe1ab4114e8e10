#include "solver/driver/coq/plays.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

namespace cnum::coq {
namespace {

using game::Id;
using Order = std::vector<Id>;

template <typename Item>
void bring_forward(std::vector<Item>& items, std::size_t place, std::size_t to = 0) {
  std::rotate(items.begin() + to, items.begin() + place, items.begin() + place + 1);
}

std::array<Id, 2> places_of(Id a, Id b) { return {a, b > a ? b - 1 : b}; }

Play play_of(const game::Arena& arena, const game::Choice& choice,
             const std::array<Order, 2>& orders) {
  Play play{places_of(orders[0][0], orders[1][0])};
  // Places depend on who is out, so another choice may not be able to follow this play.
  Order members(choice.members.size());
  std::iota(members.begin(), members.end(), 0);
  bring_forward(members, play.firsts[0]);
  bring_forward(members, play.firsts[1] + 1, 1);
  std::size_t players = played(arena, choice, play).standings.size();
  for (std::size_t world = 0; world < 2; ++world) {
    for (std::size_t i = 1; i < orders[world].size(); ++i) {
      const auto place =
          static_cast<Id>(std::ranges::find(members, orders[world][i]) - members.begin());
      play.runs.push_back({world, place});
      bring_forward(members, place);
      const std::size_t left = played(arena, choice, play).standings.size();
      if (std::exchange(players, left) > left) members.erase(members.begin());
    }
  }
  return play;
}

}  // namespace

game::Position played(const game::Arena& arena, const game::Choice& choice, const Play& play) {
  using Form = game::Standing::Form;
  game::Position position{{choice.start, choice.start}};
  std::vector<game::Standing>& players = position.standings;
  players.reserve(choice.processes);
  for (const game::Member& member : choice.members)
    players.push_back({Form::Poised, arena.kind_of(member.call), member.call});
  if (arena.kinds().size() == 1) players.resize(choice.processes);
  bring_forward(players, play.firsts[0]);
  bring_forward(players, play.firsts[1] + 1, 1);
  position = game::run(arena, game::run(arena, std::move(position), 0, 0), 1, 1);
  for (const auto [world, place] : play.runs) {
    const game::Move move{world == 0 ? game::Move::Form::RunIn1 : game::Move::Form::RunIn2, place};
    if (!game::legal(arena, position, move)) return {{0, 1}};
    bring_forward(players, place);
    position = game::run(arena, std::move(position), 0, world);
    if (players[0].form == Form::Out) players.erase(players.begin());
  }
  return position;
}

std::vector<Play> opening_plays(const game::Choice& choice) {
  std::vector<Play> plays;
  for (Id a = 0; a < choice.members.size(); ++a) {
    for (Id b = 0; b < choice.members.size(); ++b) {
      if (choice.members[a].team == Team::A && choice.members[b].team == Team::B)
        plays.push_back({places_of(a, b)});
    }
  }
  return plays;
}

// Breadth first, so that the play is short. If a missing process is free, equal states are enough.
// Otherwise an execution also watches one of its members, who must have the same response in both.
std::optional<Play> colliding_play(const game::Arena& arena, const game::Choice& choice,
                                   Meter& meter) {
  struct Execution {
    std::uint64_t view = 0;  // the state; above it the watched member from 1, and its response
    std::uint64_t moved = 0;
    Team team = Team::A;
    std::size_t before = 0;
    Id last = 0;
  };
  constexpr int kStateBits = 16;
  constexpr std::uint64_t kState = (1U << kStateBits) - 1;
  const bool watches = choice.whole() || arena.kinds().size() != 1;
  std::vector<Execution> all{{choice.start}};
  std::array<std::unordered_map<std::uint64_t, std::size_t>, 2> by_view;
  std::array<std::set<std::pair<std::uint64_t, std::uint64_t>>, 2> met;
  const auto order = [&](std::size_t at) {
    Order members;
    for (; at != 0; at = all[at].before) members.insert(members.begin(), all[at].last);
    return members;
  };
  // Returns whether it collides with an earlier one.
  const auto meet = [&](const Execution& next) {
    meter.charge(150);
    const std::size_t side = side_of(next.team);
    if (!met[side].emplace(next.view, next.moved).second) return false;
    all.push_back(next);
    if (watches && next.view <= kState) return false;
    by_view[side].try_emplace(next.view, all.size() - 1);
    return by_view[1 - side].contains(next.view);
  };
  for (std::size_t at = 0; at < all.size(); ++at) {
    if (all.size() * 200 > meter.limits().memory() / 4)
      throw TooLarge("a choice has too many executions to list");
    for (Id i = 0; i < choice.members.size(); ++i) {
      const Execution from = all[at];
      if ((from.moved >> i & 1) != 0) continue;
      const auto [team, call] = choice.members[i];
      const auto state = static_cast<Id>(from.view & kState);
      Execution next{from.view - state + arena.next(state, call),
                     from.moved | std::uint64_t{1} << i, at == 0 ? team : from.team, at, i};
      bool collides = meet(next);
      if (!collides && watches && from.view <= kState) {
        next.view |= (std::uint64_t{arena.response(state, call)} << kStateBits | (i + 1))
                     << kStateBits;
        collides = meet(next);
      }
      if (collides)
        return play_of(arena, choice, {order(by_view[0][next.view]), order(by_view[1][next.view])});
    }
  }
  return std::nullopt;
}

}  // namespace cnum::coq
