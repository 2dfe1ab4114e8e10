// The commands. Each returns its exit code, and throws InputError for the user's mistakes. A thread
// that was slow to stop may still be running then, so `options` must live until the process ends,
// and it must end without running destructors.
#pragma once

#include "cli/options.hpp"

namespace cnum::cli {

int run_query(const Options& options);
int run_check(const Options& options);
int run_verify(const Options& options);
int run_protocol(const Options& options);
int run_sweep(const Options& options);
int run_merge(const Options& options);

}  // namespace cnum::cli
