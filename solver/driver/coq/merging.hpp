// Matches a table with its arena: which call each becomes, and the symmetries of the arena.
#pragma once

#include "solver/driver/coq/refutation.hpp"

namespace cnum::coq {

Merging merging_of(const Spec& spec, const Listing& table, const game::Arena& arena);

// The exchange of the teams, and those of the enumeration engine that keep each kind of port.
std::vector<Symmetry> symmetries_of(const Spec& spec, const game::Arena& arena, Meter& meter);

}  // namespace cnum::coq
