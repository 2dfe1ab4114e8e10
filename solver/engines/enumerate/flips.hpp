// Calls that add a vector over GF(2), for a small machine and one start.
//
// Some states around the start are given coordinates, and a call is a flip if it adds one vector to
// them all. If some flips of a team sum to 0, they bring the object back to the start, and any
// rival then has the view that it has alone. So a team's flips are independent, and the candidates
// that lie in a subspace yield no more members than its dimension allows.
#pragma once

#include <span>

#include "solver/engines/enumerate/candidates.hpp"

namespace cnum::enumerate {

class Flips {
 public:
  void enter(const Machine& machine, StateId start);
  // Marks anew as `spare` many candidates that together yield fewer than `missing` members.
  void mark_spare(std::span<const Member> choice, Candidates& candidates, std::uint32_t missing,
                  Meter& meter);

 private:
  // Takes the quotient of residues_ by one vector.
  void reduce_by(std::uint8_t vector);

  std::vector<std::uint8_t> vectors_;  // by call; 0 for one that is no flip
  bool any_ = false;
  std::vector<std::uint8_t> residues_;
};

}  // namespace cnum::enumerate
