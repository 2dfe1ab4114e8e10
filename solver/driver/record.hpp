#pragma once

#include "objects/limits.hpp"
#include "solver/claims/log.hpp"
#include "solver/claims/refutation.hpp"

namespace cnum::proof {

// Searches again, on the board that a replay uses, and writes down each move. The engines keep no
// log. Throws TooLarge if that takes too long, or the log would be too large.
Log record(const Spec& spec, const Refutation& refutation, const Limits& limits);

}  // namespace cnum::proof
