#include "solver/engines/responses.hpp"

#include "solver/model/assumptions.hpp"

namespace cnum {

bool responses_matter(const Spec& spec, Condition condition) {
  constexpr Assumptions kSilent =
      Assumptions::all_but({Assumption::BoundedState, Assumption::BoundedArguments});
  return !is_recording(condition) && !kSilent.hold_for(spec);
}

Refutation allow_for_responses(Refutation silent, const Spec& spec) {
  if (responses_matter(spec, silent.condition)) {
    ++silent.processes;
    silent.reason = "responses add at most one process, and without them " + silent.reason;
  }
  return silent;
}

}  // namespace cnum
