// The cells of a state: each bit of a bits slot, and each other slot whole. Certificates number
// lanes in this order.
#pragma once

#include "objects/spec.hpp"

namespace cnum {

struct Cell {
  std::size_t slot = 0;
  std::uint32_t bit = 0;  // 0 unless the slot is bits

  [[nodiscard]] bool is_bit(const Layout& layout) const {
    return layout.slots[slot].sort == Sort::Bits;
  }
  [[nodiscard]] Integer value(const Layout& layout, const State& state) const;
  // The number of its values, unless that is above `limit`.
  [[nodiscard]] std::optional<std::size_t> radix(const Layout& layout, std::size_t limit) const;
};

// Of one slot, or of one term.
inline std::uint32_t cell_count(const Domain& domain) {
  return domain.sort == Sort::Bits ? domain.width : 1;
}

// By slot, the lowest bit first.
std::vector<Cell> cells_of(const Layout& layout);

}  // namespace cnum
