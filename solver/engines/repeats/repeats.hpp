// Finds crowds that are too large to list, where repeats of a call have a closed form. It refutes
// nothing.
#pragma once

#include "solver/engines/engine.hpp"

namespace cnum {

EngineKind repeats_engine();

}  // namespace cnum
