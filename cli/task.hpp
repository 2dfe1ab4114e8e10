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

// The spec; or its stand-in, if a limit comes first.
std::shared_ptr<const Spec> load_task(const Task& task, const LatestHeading& heading = {});

using Look = std::function<Snapshot()>;

// `resumed` is an earlier state, or null. `tick` is called every few milliseconds. A stand-in gets
// the bounds that need no proof.
Snapshot run_task(const Options& options, const std::shared_ptr<const Spec>& spec,
                  const Json& resumed, const std::function<void(const Look&)>& tick);

}  // namespace cnum::cli
