#include "solver/claims/result.hpp"

#include <fmt/format.h>

namespace cnum {

std::optional<bool> Result::solves(Count processes) const {
  if (processes <= lower) return true;
  if (processes > upper) return false;
  return std::nullopt;
}

void Result::stop_with(Stop cause) {
  stop = cause;
  open_because.push_back(fmt::format("The search did not finish: {}.", Stopped(cause).what()));
}

}  // namespace cnum
