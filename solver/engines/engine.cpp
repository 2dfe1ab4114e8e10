#include "solver/engines/engine.hpp"

#include <fmt/core.h>

namespace cnum {

std::string Problem::mark_name(const std::string& search) const {
  return fmt::format("{} {} {}", static_cast<int>(condition), sight ? "reads" : "state", search);
}

}  // namespace cnum
