#pragma once

#include <optional>
#include <string>

namespace cnum {

// What the solver is doing, for a progress line.
struct Activity {
  std::string text;                // such as "enumerate: 5 processes"
  std::optional<double> fraction;  // of that step's cubes, where known
};

}  // namespace cnum
