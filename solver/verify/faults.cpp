#include "solver/verify/faults.hpp"

#include <algorithm>

#include "solver/analysis/reads_by_smt.hpp"
#include "solver/model/calls.hpp"

namespace cnum {
namespace {

void list_suspects(const Spec& spec, Meter& meter, std::vector<Call>& calls) {
  for (std::size_t i = 0; i < spec.operations.size(); ++i) {
    if (!spec.operations[i].faults.empty()) list_calls(spec, i, meter, calls);
  }
}

void run_every_call(const Spec& spec, Meter& meter) {
  const auto stateless = [&](const Operation& operation) {
    return std::ranges::none_of(
        operation.faults, [&](const Fault& fault) { return spec.terms[fault.when].reads_state; });
  };
  std::size_t lists = 0;
  for (const Operation& operation : spec.operations) {
    if (!operation.faults.empty()) lists += count_argument_lists(operation, std::size_t{1} << 22);
  }
  meter.require(100 * lists);
  std::vector<Call> calls;
  list_suspects(spec, meter, calls);

  // If the faults depend on the arguments alone, one state shows them all.
  const std::vector<State> simple = simple_initial_states(spec);
  if (!simple.empty() && std::ranges::all_of(spec.operations, stateless)) {
    Evaluator evaluator(spec);
    for (const Call& call : calls) {
      meter.charge(300 + 10 * spec.terms.size());
      evaluator.apply(simple.front(), call);
    }
    return;
  }
  StateSpace space(spec, meter);
  if (space.size() == 0) throw no_initial_state(spec);
  meter.require(space.size() * calls.size());
  for (const Call& call : calls) space.row(call, meter);
}

bool try_every_call(const Spec& spec, const Limits& limits, Effort effort) {
  try {
    return metered(limits, effort, [&](Meter& meter) { run_every_call(spec, meter); });
  } catch (const TooLarge&) {
    return false;
  }
}

}  // namespace

InputError no_initial_state(const Spec& spec) {
  return {spec.source.name, "no initial state satisfies the invariant"};
}

bool rule_out_faults(const Spec& spec, const Limits& limits) {
  return try_every_call(spec, limits, kQuickAnalysis) || rule_out_faults_by_smt(spec, limits) ||
         try_every_call(spec, limits, kThoroughAnalysis);
}

}  // namespace cnum
