// Grows the crowd of a witness as far as a closed form for its repeats allows.
#pragma once

#include "solver/engines/engine.hpp"

namespace cnum {

// The seed has two groups, of which one has the count 1; if both do, the first is the crowd. The
// crowd's own count does not matter, and the seed need not be a witness with it.
//
// Returns the seed with the problem's sight and condition, and with the largest crowd that is
// proved before `effort` runs out: perhaps kInfinite, and otherwise such that size() <= kMaxCount.
// Nothing if the seed is of another form, or no crowd of two is proved. Its start, route and calls
// are left for check() to judge. Starts Z3 only if the first few repeats keep to a closed form. May
// overspend by one query, and throw Stopped and TooLarge.
std::optional<Witness> largest_crowd(const Problem& problem, const Witness& seed, Effort& effort);

}  // namespace cnum
