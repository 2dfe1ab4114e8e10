// The checker's plain method: run every execution, merging those that no later step can tell apart.
#pragma once

#include "solver/verify/lower/checker.hpp"

namespace cnum {

// Requires a witness of sound form. Throws TooLarge past `limit` configurations.
Verdict check_by_listing(const Spec& spec, const Witness& witness, const Limits& limits,
                         std::size_t limit);

}  // namespace cnum
