// Guesses why a crowd whose closure does not end has no collision.
#pragma once

#include "solver/engines/engine.hpp"

namespace cnum::smt {

// `witness` is an infinite crowd, then its rival. Gives it an invariant, and returns whether the
// checker proves it.
bool find_invariant(const Spec& spec, Witness& witness, const Limits& limits);

}  // namespace cnum::smt
