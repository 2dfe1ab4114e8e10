// The SMT engine: Z3 chooses the start and the calls, and learns from each collision.
#pragma once

#include "solver/engines/engine.hpp"

namespace cnum {

EngineKind smt_engine();

}  // namespace cnum
