#include "solver/analysis/faults.hpp"

#include <algorithm>

#include "solver/table/calls.hpp"

namespace cnum {
namespace {

bool run_every_call(const Spec& spec, const Limits& limits, Effort effort) {
  try {
    return metered(limits, effort, [&](Meter& meter) {
      StateSpace space(spec, meter);
      if (space.size() == 0)
        throw InputError(spec.source.name, "no initial state satisfies the invariant");
      std::vector<Call> calls;
      for (std::size_t i = 0; i < spec.operations.size(); ++i) {
        if (!spec.operations[i].faults.empty()) list_calls(spec, i, meter, calls);
      }
      for (const Call& call : calls) space.row(call, meter);
    });
  } catch (const TooLarge&) {
    return false;
  }
}

}  // namespace

bool rule_out_faults(const Spec& spec, const Limits& limits) {
  const auto safe = [](const Operation& operation) { return operation.faults.empty(); };
  if (std::ranges::all_of(spec.operations, safe) && !simple_initial_states(spec).empty())
    return true;
  return run_every_call(spec, limits, 10'000'000);
}

}  // namespace cnum
