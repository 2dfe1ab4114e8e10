#include "solver/verify/lower/repeats.hpp"

#include "solver/verify/lower/counted.hpp"
#include "solver/verify/lower/rival.hpp"

namespace cnum {

std::optional<Verdict> check_by_repeats(const Spec& spec, const Witness& witness,
                                        const Strides& strides, const Limits& limits,
                                        const Transcript& transcript) {
  return smt::guarded(limits, [&]() -> std::optional<Verdict> {
    smt::Translation z3(spec, limits);
    if (!reads_change_nothing(z3, witness, transcript)) return std::nullopt;
    CountedExecutions executions(z3, witness, strides);
    if (z3.refute(executions.strays(), kEffortPerProof,
                  "repeats of the crowd's call keep to their closed form",
                  transcript) != smt::Status::Unsat)
      return std::nullopt;
    z3.forget();
    const smt::Status status =
        z3.refute(executions.collide(), kEffortPerProof,
                  "no two executions of the witness collide, whatever their counts", transcript);
    if (status == smt::Status::Unsat) return Accepted{Accepted::Method::Repeats};
    if (status == smt::Status::Sat) return executions.collision();
    return std::nullopt;
  });
}

}  // namespace cnum
