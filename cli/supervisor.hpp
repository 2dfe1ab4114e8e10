// Keeps the promises of --timeout, --memory and Ctrl-C, even where the work is slow to notice them.
#pragma once

#include <functional>
#include <memory>

#include "cli/options.hpp"

namespace cnum::cli {

Limits& process_limits();
// Starts the clock, and lets SIGINT and SIGTERM interrupt.
void apply_limits(const Options& options);
// The signal that interrupted the process, or 0.
int received_signal();
// The exit code of a run that a limit ended.
int stopped_code();

// Runs `work` on a thread of its own, and `tick` here every few milliseconds. Rethrows what `work`
// throws. Returns false if `work` is still running shortly after a limit, so it must own its data.
bool supervise(std::function<void()> work, const std::function<void()>& tick = {});

// The value of `work`. Throws Stopped if there is none.
template <typename Work>
auto supervised(Work work) {
  const auto value = std::make_shared<std::optional<decltype(work())>>();
  if (!supervise([value, work] { value->emplace(work()); }))
    throw Stopped(process_limits().stop().value());
  return std::move(**value);
}

// The same, for work that leaves its long part out at once if a limit has been reached.
template <typename Work>
auto supervised_or_in_part(Work work) {
  try {
    return supervised(work);
  } catch (const Stopped&) {
    return work();
  }
}

}  // namespace cnum::cli
