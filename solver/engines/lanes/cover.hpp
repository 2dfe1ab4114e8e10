// Guesses a choice of a few processes on bits, where counting suggests no pattern.
//
// A column says how one lane starts and what each process does to it. Columns are added one at a
// time, each the one that parts the most pairs of executions that still end alike.
#pragma once

#include "solver/engines/engine.hpp"
#include "solver/symbolic/lane_call.hpp"

namespace cnum::lanes {

class Cover {
 public:
  // Requires lanes of two values.
  Cover(smt::Translation& z3, const Lanes& lanes, const LaneCall& call, Effort& effort);

  // Tries the next pair of operations, for a team and its one rival. `processes` never falls. The
  // route is left empty.
  std::optional<Witness> attempt(Count processes, const Limits& limits, Effort& effort);
  [[nodiscard]] bool may_find(Count processes) const;

  // Bit v is what it makes of the value v.
  using Action = std::uint8_t;

 private:
  [[nodiscard]] smt::Exprs does(std::size_t lane, Action action) const;

  smt::Translation& z3_;
  const Lanes& lanes_;
  const LaneCall& call_;
  std::vector<std::vector<Action>> actions_;  // of each operation, as the first lane shows them
  std::size_t next_pair_ = 0;  // one that has failed is not tried with more processes
};

}  // namespace cnum::lanes
