// A spec's text, and all that makes one type of it.
#pragma once

#include "objects/spec.hpp"

namespace cnum {

struct Task {
  Source source;
  std::vector<Parameter> settings;
  std::optional<std::vector<std::string>> ops;

  [[nodiscard]] Spec load() const;
};

}  // namespace cnum
