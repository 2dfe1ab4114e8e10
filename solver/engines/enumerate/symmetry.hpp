// Symmetries of a table: renamings of the states that turn every update into an update, split its
// responses alike, and keep which states look alike. A symmetry maps witnesses to witnesses, so of
// the choices that it maps to one another, one is enough.
//
// The layout of the state and the updates only suggest which renamings to try. Each is proved on
// the whole table.
#pragma once

#include "solver/engines/enumerate/machine.hpp"

namespace cnum::enumerate {

struct Symmetry {
  std::vector<StateId> states;
  std::vector<CallId> calls;
};

// Includes every exchange of two cells that is a symmetry, not only enough to generate them, so
// that the ones that fix a partial choice still generate all exchanges of the cells that it treats
// alike.
std::vector<Symmetry> find_symmetries(const Spec& spec, const Table& table, const Partition& seen,
                                      Meter& meter);

// For each of `count` items, the least item that the permutations can map it to.
std::vector<std::uint32_t> orbits(std::size_t count,
                                  const std::vector<const std::uint32_t*>& permutations);

}  // namespace cnum::enumerate
