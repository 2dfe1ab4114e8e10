// A search that one thread makes while others look at how far it has come.
#pragma once

#include <memory>
#include <mutex>

#include "solver/driver/request.hpp"
#include "solver/driver/solve.hpp"

namespace cnum {

// What a later run needs to go on.
struct Reached {
  Result result;
  Bookmarks::Marks marks;
};

struct Snapshot : Reached {
  std::shared_ptr<const Spec> spec;
  Activity activity;
  bool answered = false;
  std::vector<Timing> timings;
};

class Run {
 public:
  // Of a sweep's request, the shard is not this search's.
  Run(std::shared_ptr<const Spec> spec, const Request& request, std::optional<Reached> earlier);

  // Throws as cnum::solve does.
  void solve(const Limits& limits);
  // From any thread, at any time.
  [[nodiscard]] Snapshot look() const;
  // The last look at a search that a limit kept from returning, or at a spec that it kept from
  // loading.
  [[nodiscard]] Snapshot cut_short(Stop cause) const;

 private:
  void publish(const Result& result);

  mutable std::mutex mutex_;
  Snapshot snapshot_;
  Params params_;
  Bookmarks bookmarks_;
  Timings timings_;
};

}  // namespace cnum
