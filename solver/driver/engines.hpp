// The engines that the driver can use.
#pragma once

#include <vector>

#include "solver/engines/engine.hpp"

namespace cnum {

// In the order in which they take turns.
const std::vector<EngineKind>& engine_kinds();

}  // namespace cnum
