// Counts the steps of a search, and ends it when its effort is spent or the run must stop.
#pragma once

#include <functional>

#include "objects/limits.hpp"

namespace cnum {

// Work, in units of about a microsecond. It is counted in steps and never read from a clock, so
// that a run takes the same turns on every machine and with any number of threads.
using Effort = std::int64_t;

// Thrown by a Meter. The work may be tried again with more effort.
struct OutOfEffort {};

class Meter {
 public:
  // A step is about a nanosecond.
  static constexpr std::int64_t kStepsPerEffort = 1000;
  static constexpr Effort kUnlimited = Effort{1} << 50;

  // `abandoned` says, now and then, whether the work is no longer wanted.
  Meter(const Limits& limits, Effort allowance, std::function<bool()> abandoned = {})
      : limits_(limits), allowance_(allowance), abandoned_(std::move(abandoned)) {}

  void charge(std::size_t steps) {
    steps_ += static_cast<std::int64_t>(steps);
    if (steps_ >= next_look_) look();
  }
  // Gives up at once, and at no cost, if that many more steps cannot be paid for.
  void require(std::size_t steps) const {
    if (spent() + static_cast<Effort>(steps / kStepsPerEffort) > allowance_) throw OutOfEffort{};
  }
  [[nodiscard]] Effort spent() const { return steps_ / kStepsPerEffort + 1; }
  [[nodiscard]] const Limits& limits() const { return limits_; }

 private:
  static constexpr std::int64_t kStepsBetweenLooks = 100'000;

  void look() {
    limits_.poll();
    if (spent() > allowance_ || (abandoned_ && abandoned_())) throw OutOfEffort{};
    next_look_ = steps_ + kStepsBetweenLooks;
  }

  const Limits& limits_;
  Effort allowance_;
  std::function<bool()> abandoned_;
  std::int64_t steps_ = 0;
  std::int64_t next_look_ = kStepsBetweenLooks;
};

// Runs `work` on a Meter that draws from `effort`. Returns whether it finished.
template <typename Work>
bool metered(const Limits& limits, Effort& effort, Work work) {
  if (effort <= 0) return false;
  Meter meter(limits, effort);
  bool finished = true;
  try {
    work(meter);
  } catch (const OutOfEffort&) {
    finished = false;
  }
  effort -= meter.spent();
  return finished;
}

}  // namespace cnum
