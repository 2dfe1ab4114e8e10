// The lane engine: counts the lanes that n processes need, and builds witnesses lane by lane.
#pragma once

#include "solver/engines/engine.hpp"

namespace cnum {

EngineKind lane_engine();

}  // namespace cnum
