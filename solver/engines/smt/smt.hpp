// The SMT engine: Z3 chooses the start and the calls, and learns from each collision.
#pragma once

#include <memory>

#include "solver/engines/engine.hpp"

namespace cnum {

class LazyTable;

std::unique_ptr<Engine> make_smt_engine(const Problem& problem, LazyTable& table);

}  // namespace cnum
