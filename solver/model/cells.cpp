#include "solver/model/cells.hpp"

namespace cnum {

Integer Cell::value(const Layout& layout, const State& state) const {
  if (!is_bit(layout)) return state[slot];
  return state[slot].bit(bit) ? 1 : 0;
}

std::optional<std::size_t> Cell::radix(const Layout& layout, std::size_t limit) const {
  const Interval values = is_bit(layout) ? Interval{0, 1} : layout.slots[slot].range();
  return values.bounded() ? values.size().at_most(limit) : std::nullopt;
}

std::vector<Cell> cells_of(const Layout& layout) {
  std::vector<Cell> cells;
  for (std::size_t slot = 0; slot < layout.slots.size(); ++slot) {
    for (std::uint32_t bit = 0; bit < cell_count(layout.slots[slot]); ++bit)
      cells.push_back({slot, bit});
  }
  return cells;
}

}  // namespace cnum
