// Two independent pieces of work, on two threads if the limits allow.
#pragma once

#include <future>
#include <system_error>

#include "objects/limits.hpp"

namespace cnum {

// Returns when both have ended. If both throw, the first one's exception comes out.
template <typename First, typename Second>
void side_by_side(const Limits& limits, First first, Second second) {
  std::future<void> other;  // its destructor waits for the thread
  try {
    if (limits.threads() > 1) other = std::async(std::launch::async, second);
  } catch (const std::system_error&) {
    // One thread reaches the same outcome.
  }
  first();
  if (other.valid()) return other.get();
  second();
}

}  // namespace cnum
