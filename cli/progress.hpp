// The progress line on standard error.
#pragma once

#include <chrono>

#include "solver/driver/solve.hpp"

namespace cnum::cli {

// On a terminal it is one line that redraws itself. Elsewhere, if asked for, it is a line a second.
class ProgressLine {
 public:
  explicit ProgressLine(bool requested);

  // Whether it is time to call show().
  [[nodiscard]] bool due() const { return enabled_ && Clock::now() >= due_; }
  void show(const std::string& reached, const Activity& activity);
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  bool terminal_;
  bool enabled_;
  bool drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point due_ = start_ + std::chrono::milliseconds(300);
};

}  // namespace cnum::cli
