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

Checked check_refutation(const Spec& spec, const Refutation& refutation, const Limits& limits,
                         const Transcript& transcript) {
  if (refutation.processes < 2) throw Rejected("one process needs no agreement");
  return smt::guarded(limits, [&] {
    return match(
        refutation.argument,
        [&](const TableEnumeration& search) {
          return Checked{check_table(spec, refutation, search, limits), false};
        },
        [&](const StartFreeEnumeration& search) {
          return Checked{check_start_free(spec, refutation, search, limits, transcript), true};
        },
        [&](const LaneCount& count) {
          return Checked{check_lanes(spec, refutation, count, limits, transcript), true,
                         "the lane counting lemmas"};
        },
        [&](const Separations& pairs) {
          return Checked{check_separations(spec, refutation, pairs, limits, transcript), true};
        });
  });
}

}  // namespace cnum::proof
