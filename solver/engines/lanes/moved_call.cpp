#include "solver/engines/lanes/moved_call.hpp"

namespace cnum::lanes {
namespace {

void exchange_cells(const Layout& layout, std::vector<Integer>& values, const Cell& a,
                    const Cell& b) {
  const Integer difference = b.value(layout, values) - a.value(layout, values);
  values[a.slot] = values[a.slot] + difference * Integer::power_of_two(a.bit);
  values[b.slot] = values[b.slot] - difference * Integer::power_of_two(b.bit);
}

}  // namespace

CallMover::CallMover(const Spec& spec, const Lanes& lanes)
    : spec_(spec),
      lanes_(lanes),
      evaluator_(Evaluator::ignoring_faults(spec)),
      uniform_(lanes.uniform_states()) {
  for (const Operation& operation : spec.operations) {
    columns_.emplace_back();
    const std::vector<Cell> all = cells_of(operation.arguments);
    auto cell = all.begin();
    std::size_t slots = 0;
    for (const Variable& variable : operation.arguments.variables) {
      slots += variable.type.slot_count();
      std::vector<Cell> own;
      while (cell != all.end() && cell->slot < slots) own.push_back(*cell++);
      if (own.size() == lanes.all().size()) columns_.back().push_back(std::move(own));
    }
  }
}

std::optional<Call> CallMover::moved(const Call& call, const std::vector<std::size_t>& from,
                                     const std::vector<std::size_t>& to) {
  Call other = call;
  for (const std::vector<Cell>& cells : columns_[call.operation]) {
    for (std::size_t i = 0; i < from.size(); ++i) {
      exchange_cells(spec_.operations[call.operation].arguments, other.arguments, cells[from[i]],
                     cells[to[i]]);
    }
  }
  if (!evaluator_.allowed(other)) return std::nullopt;
  for (const State& state : uniform_) {
    State expected = evaluator_.apply(state, call).next;
    for (std::size_t i = 0; i < from.size(); ++i)
      exchange_cells(spec_.state, expected, lanes_.all()[from[i]], lanes_.all()[to[i]]);
    if (evaluator_.apply(state, other).next != expected) return std::nullopt;
  }
  return other;
}

}  // namespace cnum::lanes
