// What a query and a merge of its shards both do with a result.
#pragma once

#include "cli/task.hpp"

namespace cnum::cli {

// Prints it, writes the files that the options name, and returns the exit code.
int deliver(const Options& options, const Snapshot& done, std::optional<Count> processes);

}  // namespace cnum::cli
