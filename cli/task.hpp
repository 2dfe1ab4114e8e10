// One problem, solved under supervision: the common part of a query and a point of a sweep.
#pragma once

#include <memory>

#include "cli/options.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum::cli {

struct Task {
  Source source;
  std::vector<Parameter> settings;
  std::optional<std::vector<std::string>> ops;

  // With the first value of each setting.
  static Task of(const Options& options);
  [[nodiscard]] Spec load() const;
};

// How far a task has come.
struct Snapshot {
  std::shared_ptr<const Spec> spec;
  Result result;
  Bookmarks::Marks marks;
  Activity activity;
  bool answered = false;

  // What a later run needs to go on from here.
  [[nodiscard]] Json state(const Options& options) const;
  // Whether the bounds are as tight as those of an earlier state, which may be null.
  [[nodiscard]] bool includes(const Json& earlier) const;
};

using Look = std::function<Snapshot()>;

// `resumed` is an earlier state, or null. `tick` is called every few milliseconds once the spec has
// loaded. Throws Stopped if a limit comes before that.
Snapshot run_task(const Options& options, const Task& task, const Json& resumed,
                  const std::function<void(const Look&)>& tick);

}  // namespace cnum::cli
