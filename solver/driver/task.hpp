// A spec's text, and all that makes one type of it.
#pragma once

#include "objects/loading.hpp"

namespace cnum {

struct Task {
  Source source;
  std::vector<Parameter> settings;
  std::optional<std::vector<std::string>> ops;

  [[nodiscard]] Spec load(const Loading& loading = {}) const;
  // What a report can say of the type if it does not load: a spec with no state and no operations.
  [[nodiscard]] Spec stand_in(const Heading& heading) const;
};

}  // namespace cnum
