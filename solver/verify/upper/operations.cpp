#include "solver/verify/upper/operations.hpp"

#include <algorithm>

namespace cnum::proof {
namespace {

bool ignores_state(const Spec& spec, const std::vector<TermId>& roots) {
  return std::ranges::none_of(Program(spec.terms, roots).steps, [](const Program::Step& step) {
    return step.term->kind == Kind::State;
  });
}

}  // namespace

bool keeps_state(const Spec& spec, const Operation& operation) {
  for (std::size_t slot = 0; slot < operation.next.size(); ++slot) {
    const Term& next = spec.terms[operation.next[slot]];
    const bool itself = next.kind == Kind::State && next.index == slot;
    const bool only_value = next.kind == Kind::Constant &&
                            spec.state.slots[slot].bounds == Interval{next.value, next.value};
    if (!itself && !only_value) return false;
  }
  return true;
}

bool is_silent(const Spec& spec, const Operation& operation) {
  return ignores_state(spec, operation.response);
}

bool may_be_in_witness(const Spec& spec, const Operation& operation) {
  return !keeps_state(spec, operation) &&
         !(is_silent(spec, operation) && ignores_state(spec, operation.next));
}

std::vector<std::size_t> operations_to_cover(const Spec& spec) {
  std::vector<std::size_t> operations;
  for (std::size_t i = 0; i < spec.operations.size(); ++i) {
    if (may_be_in_witness(spec, spec.operations[i])) operations.push_back(i);
  }
  return operations;
}

bool responses_count(const Spec& spec, Condition condition) {
  return !is_recording(condition) &&
         !std::ranges::all_of(operations_to_cover(spec),
                              [&](std::size_t i) { return is_silent(spec, spec.operations[i]); });
}

}  // namespace cnum::proof
