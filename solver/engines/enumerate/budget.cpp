#include "solver/engines/enumerate/budget.hpp"

#include <algorithm>
#include <set>

namespace cnum::enumerate {

std::pair<std::size_t, bool> Budget::meet(StateId one, StateId other) {
  if (one > other) std::swap(one, other);
  const auto [entry, added] = numbers_.try_emplace(std::uint64_t{one} << 32 | other, pairs_.size());
  if (!added) return {entry->second, false};
  // A read that separates two states can be repeated for ever.
  const bool separated = read_[one] != read_[other];
  const bool evident = separated || one == other;
  pairs_.push_back({{one, other}, evident ? kDone : pairs_.size(), separated ? kInfinite : 0});
  return {entry->second, !evident};
}

Count Budget::of(StateId one, StateId other, const Limits& limits) {
  const auto [pair, open] = meet(one, other);
  try {
    if (open) explore(pair, limits);
  } catch (...) {
    pairs_.clear();
    numbers_.clear();
    throw;
  }
  return pairs_[pair].budget;
}

// Tarjan's strongly connected components. An edge to a pair that is not done lies on a cycle.
void Budget::explore(std::size_t root, const Limits& limits) {
  std::vector<std::size_t> path{root};
  std::vector<std::size_t> unfinished{root};
  while (!path.empty()) {
    const std::size_t at = path.back();
    if (const CallId call = pairs_[at].next_call; call < machine_.calls()) {
      const auto [one, other] = pairs_[at].states;
      const auto [to, open] = meet(machine_.next(one, call), machine_.next(other, call));
      if (open) {
        if (to % 1024 == 0) limits.poll();
        if (pairs_.size() > limits.memory() / 256 / limits.threads())
          throw TooLarge("the pairs of states do not fit in memory");
        path.push_back(to);
        unfinished.push_back(to);
        continue;
      }
      const Count drawn = machine_.response(one, call) != machine_.response(other, call) ? 1 : 0;
      Pair& pair = pairs_[at];
      if (pairs_[to].low != kDone) {
        pair.low = std::min(pair.low, pairs_[to].low);
        if (drawn > 0) pair.budget = kInfinite;
      } else {
        const Count after = pairs_[to].budget;
        pair.budget = std::max(pair.budget, after == kInfinite ? after : after + drawn);
      }
      ++pair.next_call;
      continue;
    }
    path.pop_back();
    if (pairs_[at].low != at) continue;
    const auto component = std::ranges::lower_bound(unfinished, at);
    Count most = 0;
    for (auto member = component; member != unfinished.end(); ++member)
      most = std::max(most, pairs_[*member].budget);
    for (auto member = component; member != unfinished.end(); ++member) {
      pairs_[*member].budget = most;
      pairs_[*member].low = kDone;
    }
    unfinished.erase(component, unfinished.end());
  }
}

bool Budget::allows_any_crowd(StateId start, CallId crowd, CallId rival, Meter& meter) {
  const auto follow = [&](StateId state, std::set<StateId>& states) {
    while (states.insert(state).second) state = machine_.next(state, crowd);
  };
  std::set<StateId> before_rival;
  follow(machine_.next(start, crowd), before_rival);
  std::set<StateId> crowd_first = before_rival;
  for (const StateId state : before_rival) follow(machine_.next(state, rival), crowd_first);
  std::set<StateId> rival_first;
  follow(machine_.next(start, rival), rival_first);
  for (const StateId one : crowd_first) {
    for (const StateId other : rival_first) {
      meter.charge(50);
      if (read_[one] == read_[other] && of(one, other, meter.limits()) != kInfinite) return false;
    }
  }
  return true;
}

}  // namespace cnum::enumerate
