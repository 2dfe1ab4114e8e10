// The response budget of two states: the most differing responses that one sequence of calls can
// draw from them.
//
// Take two executions that different teams start. A process is unaware if it is in both with the
// same response, or in neither. Run alone from both, it must get a differing response before it can
// decide, and it can be stopped just then. So more unaware processes than budget is a collision,
// for any deterministic type.
#pragma once

#include <unordered_map>

#include "solver/engines/enumerate/machine.hpp"

namespace cnum::enumerate {

class Budget {
 public:
  // `read` is the partition by all reads. The machine has all other calls but silent overwrites,
  // after which nothing differs.
  Budget(Machine& machine, const Partition& read) : machine_(machine), read_(read) {}

  // A longest path in the product machine; kInfinite if a cycle draws a difference.
  Count of(StateId one, StateId other, const Limits& limits);
  // Whether any number of processes can call `crowd` against one that calls `rival`. Those that
  // never run are unaware, so every pair of final states needs an unlimited budget.
  bool allows_any_crowd(StateId start, CallId crowd, CallId rival, Meter& meter);

 private:
  struct Pair {
    std::array<StateId, 2> states;
    std::size_t low;  // Tarjan's low link; kDone once its component is finished
    Count budget = 0;
    CallId next_call = 0;
  };
  static constexpr std::size_t kDone = std::numeric_limits<std::size_t>::max();

  // The pair's number, and whether it is new.
  std::pair<std::size_t, bool> meet(StateId one, StateId other);
  void explore(std::size_t root, const Limits& limits);

  Machine& machine_;
  const Partition& read_;
  std::vector<Pair> pairs_;
  std::unordered_map<std::uint64_t, std::size_t> numbers_;
};

}  // namespace cnum::enumerate
