#include "solver/driver/engines.hpp"

#include "solver/driver/solve.hpp"
#include "solver/driver/stretch/stretch.hpp"
#include "solver/engines/algebra/algebra.hpp"
#include "solver/engines/enumerate/enumerate.hpp"
#include "solver/engines/game/game.hpp"
#include "solver/engines/lanes/lanes.hpp"
#include "solver/engines/repeats/repeats.hpp"
#include "solver/engines/smt/smt.hpp"

namespace cnum {

const std::vector<EngineKind>& engine_kinds() {
  static const std::vector<EngineKind> kinds{
      enumeration_engine(), lane_engine(),    algebra_engine(), repeats_engine(),
      smt_engine(),         stretch_engine(), game_engine(),    segment_engine()};
  return kinds;
}

std::vector<std::string> engine_names() {
  std::vector<std::string> names{"auto"};
  for (const EngineKind& kind : engine_kinds()) names.emplace_back(kind.name);
  return names;
}

}  // namespace cnum
