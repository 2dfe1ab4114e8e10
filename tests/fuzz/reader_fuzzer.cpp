// The libFuzzer target of both readers. CNUM_FUZZ_TABLE says which one an input is for.
#include <cstdint>
#include <cstdlib>

#include "objects/evaluator.hpp"
#include "objects/limits.hpp"
#include "objects/load.hpp"

namespace {

// Whatever loads must run, and keep its state within its type.
void exercise(const cnum::Spec& spec) {
  cnum::Evaluator evaluator(spec);
  cnum::State state;
  for (const cnum::Domain& slot : spec.state.slots)
    state.push_back(spec.initial[state.size()].value_or(blank(slot)));
  for (std::size_t i = 0; i < spec.operations.size() && evaluator.well_formed(state); ++i) {
    cnum::Call call{i, {}};
    for (const cnum::Domain& slot : spec.operations[i].arguments.slots)
      call.arguments.push_back(slot.range().high.value_or(3));
    if (!evaluator.allowed(call)) continue;
    const cnum::Transition step = evaluator.apply(state, call);
    if (!spec.state.contains(step.next) ||
        (spec.text(step.next) + spec.text(spec.operations[i], step.response)).empty())
      std::abort();
    state = step.next;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  if (text.starts_with('{') != (CNUM_FUZZ_TABLE != 0)) return 0;
  try {
    exercise(cnum::load({"input", text}));
  } catch (const cnum::InputError&) {
    // A clear refusal is a right answer.
  } catch (const cnum::TooLarge&) {
    // So is a number past the limit.
  }
  return 0;
}
