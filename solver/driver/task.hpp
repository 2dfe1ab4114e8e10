// A spec's text, and all that makes one type of it.
#pragma once

#include <memory>
#include <mutex>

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

// Follows a load that runs on another thread, and that may outlive it. Copies share one heading.
class LatestHeading {
 public:
  [[nodiscard]] Loading loading(const Limits& limits) const;
  [[nodiscard]] Heading get() const;

 private:
  struct Shared {
    std::mutex mutex;
    Heading heading;
  };
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

}  // namespace cnum
