// The lane engine: counts the lanes that n processes need, and builds witnesses lane by lane.
#pragma once

#include <memory>

#include "solver/engines/engine.hpp"

namespace cnum {

class LazyTable;

std::unique_ptr<Engine> make_lane_engine(const Problem& problem, LazyTable& table);

}  // namespace cnum
