#include "solver/verify/upper/check_refutation.hpp"

#include "solver/model/meter.hpp"
#include "solver/verify/upper/arguments.hpp"

namespace cnum::proof {
namespace {

constexpr Effort kEffort = Effort{1} << 28;

}  // namespace

void prove(smt::Translation& z3, const smt::Expr& counterexample, const std::string& claim,
           const Transcript& transcript) {
  const smt::Status status = z3.refute(counterexample, kEffort, claim, transcript);
  if (status == smt::Status::Sat) throw Rejected("it is not true that " + claim);
  if (status != smt::Status::Unsat) throw TooLarge("Z3 could not decide whether " + claim);
}

std::string check_refutation(const Spec& spec, const Refutation& refutation, const Log& log,
                             const Limits& limits, const Transcript& transcript) {
  if (refutation.processes < 2) throw Rejected("one process needs no agreement");
  return smt::guarded(limits, [&] {
    if (const auto* count = std::get_if<LaneCount>(&refutation.argument))
      return check_lanes(spec, refutation, *count, limits, transcript);
    if (const auto* pairs = std::get_if<Separations>(&refutation.argument))
      return check_separations(spec, refutation, *pairs, limits, transcript);
    return check_log(spec, refutation, log, limits, transcript);
  });
}

}  // namespace cnum::proof
