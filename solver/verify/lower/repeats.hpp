// Checks with Z3 a crowd against one rival that is too large to list, by a closed form for repeats
// of the crowd's call.
#pragma once

#include "solver/verify/lower/checker.hpp"
#include "solver/verify/lower/strides.hpp"

namespace cnum {

// Requires a witness of sound form, and find_crowd(). The strides may be any guess. Nothing if Z3
// does not prove them, or cannot decide.
std::optional<Verdict> check_by_repeats(const Spec& spec, const Witness& witness,
                                        const Strides& strides, const Limits& limits,
                                        const Transcript& transcript = {});

}  // namespace cnum
