// The reads of a type that is too large to tabulate.
#pragma once

#include "solver/analysis/reads.hpp"

namespace cnum {

// It may miss a read that is a call of an update with unusual arguments. That weakens the lower
// bound at worst.
Reads reads_by_smt(const Spec& spec, const Limits& limits);

}  // namespace cnum
