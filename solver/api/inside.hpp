// What the functions of the interface share: its values, in the solver's own terms.
#pragma once

#include "solver/api/watch.hpp"
#include "solver/driver/run.hpp"
#include "solver/driver/task.hpp"

namespace cnum::api {

struct Solution::Data : Snapshot {
  Request request;
};

// All three throw InputError.
const Spec& spec_of(const Type& type);
Integer parameter_value(const std::string& name, const std::string& decimal);
cnum::Task task_of(const Task& task);

// What is asked, of no type yet. Throws InputError.
Request request_of(const Query& asked);

// Loads the task and answers the query, within the limits of `watch`. `heading` follows the load.
Solution answer(const cnum::Task& task, const Query& asked, Watch& watch,
                const LatestHeading& heading = {});

}  // namespace cnum::api
