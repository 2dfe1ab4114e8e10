// The check of each kind of argument. All are as check_refutation.
#pragma once

#include "solver/symbolic/translation.hpp"
#include "solver/verify/upper/check_refutation.hpp"

namespace cnum::proof {

std::string check_lanes(const Spec& spec, const Refutation& refutation, const LaneCount& count,
                        const Limits& limits, const Transcript& transcript);
std::string check_separations(const Spec& spec, const Refutation& refutation,
                              const Separations& separations, const Limits& limits,
                              const Transcript& transcript);
std::string check_log(const Spec& spec, const Refutation& refutation, const Log& log,
                      const Limits& limits, const Transcript& transcript);

// Returns only if Z3 shows that there is no such counterexample to the claim.
void prove(smt::Translation& z3, const smt::Expr& counterexample, const std::string& claim,
           const Transcript& transcript);

}  // namespace cnum::proof
