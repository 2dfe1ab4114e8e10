// An unknown call, by what it does to each lane.
#pragma once

#include "solver/symbolic/lanes.hpp"

namespace cnum {

// Each entry is a Boolean variable, so it can be assumed either way.
struct LaneCall {
  LaneCall(smt::Translation& z3, const Lanes& lanes);

  // Whether the call does to the lanes what the rule says.
  smt::Expr obeys(LaneRule rule, smt::Translation& z3, const Lanes& lanes) const;

  UnknownCall call;
  smt::Exprs keeps;                   // [lane]: leaves it as it is
  smt::Exprs writes;                  // [lane]: sets it to one value, whatever it was
  smt::Exprs flips;                   // [lane]: exchanges its two values
  std::vector<smt::Exprs> from_zero;  // [lane][value]: turns 0 into that value
};

}  // namespace cnum
