// The main command: load a type, solve it, and print the result.
#pragma once

#include "cli/options.hpp"

namespace cnum::cli {

// Returns the exit code. The solver's thread may still be running, so the process must then end
// without running destructors.
int run_query(const Options& options);

}  // namespace cnum::cli
