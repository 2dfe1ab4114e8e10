// The engines that the driver can use.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solver/engines/engine.hpp"

namespace cnum {

class LazyTable;

struct EngineKind {
  std::string name;
  std::unique_ptr<Engine> (*make)(const Problem&, LazyTable&);
};

// In the order in which they take turns.
const std::vector<EngineKind>& engine_kinds();

}  // namespace cnum
