// The enumeration engine: lists starts, teams and calls.
#pragma once

#include "solver/engines/engine.hpp"

namespace cnum {

EngineKind enumeration_engine();

}  // namespace cnum
