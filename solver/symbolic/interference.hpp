// Herlihy's interfering calls: in every state, any two commute or one overwrites the other.
//
// For rivals f and g, (f g) then ends as (g f) does, or (g f) as (f), or (f g) as (g). Each of
// these pairs shares a process, so two silent processes collide.
#pragma once

#include "solver/model/meter.hpp"
#include "solver/symbolic/translation.hpp"

namespace cnum {

// Unsat if that is proved of all calls of those operations, and Sat if it is false. Each two
// operations have a query of their own, so that Z3 can rewrite their terms.
smt::Status find_non_interfering(const Spec& spec, const std::vector<std::size_t>& operations,
                                 const Limits& limits, Effort& effort,
                                 const Transcript& transcript = {});

}  // namespace cnum
