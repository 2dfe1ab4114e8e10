// The checker's methods for witnesses with too many executions to list. Both need one team to be a
// single process, the rival. They return nothing where they cannot decide.
#pragma once

#include "solver/verify/lower/checker.hpp"

namespace cnum {

// For a team whose calls commute.
std::optional<Verdict> check_by_subsets(const Spec& spec, const Witness& witness,
                                        const Limits& limits, const Transcript& transcript = {});

// For a crowd of any size, by the witness's invariant.
std::optional<Verdict> check_by_invariant(const Spec& spec, const Witness& witness,
                                          const Limits& limits, const Transcript& transcript = {});

}  // namespace cnum
