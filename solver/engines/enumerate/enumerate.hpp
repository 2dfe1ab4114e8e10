// The enumeration engine: lists starts, teams and calls.
#pragma once

#include <memory>

#include "solver/engines/engine.hpp"

namespace cnum {

class LazyTable;

std::unique_ptr<Engine> make_enumeration_engine(const Problem& problem, LazyTable& table);

}  // namespace cnum
