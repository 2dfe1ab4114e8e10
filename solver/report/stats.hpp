#pragma once

#include "solver/driver/timings.hpp"

namespace cnum {

// A table of where a search's time went, with no newline at its end.
std::string stats_text(const std::vector<Timing>& timings);

}  // namespace cnum
