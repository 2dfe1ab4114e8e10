#include "solver/symbolic/families.hpp"

namespace cnum {

std::optional<std::vector<Call>> call_families(const Spec& spec, std::size_t operation,
                                               std::size_t limit) {
  std::vector<Call> calls{{operation, {}}};
  for (const Domain& slot : spec.operations[operation].arguments.slots) {
    const Interval values = slot.sort == Sort::Bits ? Interval{0, 0} : slot.range();
    const std::optional<std::size_t> size =
        values.bounded() ? values.size().at_most(limit / calls.size()) : std::nullopt;
    if (!size) return std::nullopt;
    std::vector<Call> longer;
    for (std::size_t i = 0; i < calls.size() * *size; ++i) {
      longer.push_back(calls[i / *size]);
      longer.back().arguments.push_back(*values.low + Integer::from_size(i % *size));
    }
    calls = std::move(longer);
  }
  return calls;
}

smt::Exprs family_arguments(smt::Translation& z3, const Call& family, const smt::Exprs& unknown) {
  const Layout& layout = z3.spec().operations[family.operation].arguments;
  smt::Exprs arguments = z3.constants(layout, family.arguments);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (layout.slots[i].sort == Sort::Bits) arguments[i] = unknown[i];
  }
  return arguments;
}

}  // namespace cnum
