// Faults and reads of a type that is too large to tabulate.
#pragma once

#include "solver/analysis/reads.hpp"

namespace cnum {

// Listing is tried with the first effort before Z3, and with the second after it.
inline constexpr Effort kQuickAnalysis = 100'000;
inline constexpr Effort kThoroughAnalysis = 10'000'000;

// As rule_out_faults.
bool rule_out_faults_by_smt(const Spec& spec, const Limits& limits);

// It may miss a read that is a call of an update with unusual arguments. That weakens the lower
// bound at worst.
Reads reads_by_smt(const Spec& spec, const Limits& limits);

}  // namespace cnum
