// One problem, solved under supervision: the common part of a query and a point of a sweep.
#pragma once

#include <memory>

#include "cli/options.hpp"
#include "solver/driver/run.hpp"
#include "solver/driver/task.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum::cli {

// With the first value of each setting.
Task task_of(const Options& options);

using Look = std::function<Snapshot()>;

// `resumed` is an earlier state, or null. `tick` is called every few milliseconds once the spec has
// loaded. Throws Stopped if a limit comes before that.
Snapshot run_task(const Options& options, const Task& task, const Json& resumed,
                  const std::function<void(const Look&)>& tick);

}  // namespace cnum::cli
