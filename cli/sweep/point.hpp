// What the workers of a sweep do. The sweep's own process loads no spec, so that it stays small and
// quick whatever the points are.
#pragma once

#include "cli/options.hpp"
#include "cli/sweep/worker.hpp"
#include "solver/driver/grid.hpp"

namespace cnum::cli {

// Surveys the spec in a worker, under the limits of one point. If those are reached, what the
// spec's text says must do.
Grid surveyed_grid(const Options& options);

// Sends the point's "row", and on the way its "state". `saved` is its record so far. `options` has
// this worker's share of the threads and the memory.
void solve_point(const Options& options, const Task& task, const Json& saved,
                 const Worker::Parent& parent);

}  // namespace cnum::cli
