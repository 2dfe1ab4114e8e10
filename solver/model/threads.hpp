// How threads are started. Apple's standard library has no std::jthread.
#pragma once

#include <exception>
#include <future>
#include <system_error>

#include "objects/limits.hpp"

namespace cnum {

// For the start of a thread. In a module that was loaded at run time, glibc allocates a thread's
// record of exceptions at its first use, and ends the process if it cannot. Without this, that use
// could be the throw of std::bad_alloc.
inline void prepare_to_throw() {
  [[maybe_unused]] const volatile int in_flight = std::uncaught_exceptions();
}

// The future's destructor waits for the thread. Throws std::system_error if there can be none.
template <typename Work>
std::future<void> in_background(Work work) {
  return std::async(std::launch::async, [work = std::move(work)]() mutable {
    prepare_to_throw();
    work();
  });
}

// Two independent pieces of work, on two threads if the limits allow. Returns when both have ended.
// If both throw, the first one's exception comes out.
template <typename First, typename Second>
void side_by_side(const Limits& limits, First first, Second second) {
  std::future<void> other;
  try {
    if (limits.threads() > 1) other = in_background(second);
  } catch (const std::system_error&) {
    // One thread reaches the same outcome.
  }
  first();
  if (other.valid()) return other.get();
  second();
}

}  // namespace cnum
