// Counts the steps of a search, and ends it when its effort is spent or the run must stop.
#pragma once

#include "solver/engines/cubes.hpp"

namespace cnum {

// Thrown by a Meter. The work may be tried again with more effort.
struct OutOfEffort {};

class Meter {
 public:
  // A step is about a nanosecond.
  static constexpr std::int64_t kStepsPerEffort = 1000;
  static constexpr Effort kUnlimited = Effort{1} << 50;

  Meter(const Limits& limits, Effort allowance) : limits_(limits), allowance_(allowance) {}
  Meter(const Limits& limits, const CubeTask& task)
      : limits_(limits), allowance_(task.allowance), task_(&task) {}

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
    if (spent() > allowance_ || (task_ != nullptr && task_->abandoned())) throw OutOfEffort{};
    next_look_ = steps_ + kStepsBetweenLooks;
  }

  const Limits& limits_;
  Effort allowance_;
  const CubeTask* task_ = nullptr;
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

// Runs `find`, which returns a witness or, having exhausted the task's cube, nothing.
template <typename Find>
CubeOutcome search_cube(const Limits& limits, const CubeTask& task, Find find) {
  Meter meter(limits, task);
  try {
    std::optional<Witness> witness = find(meter);
    return {!witness, std::move(witness), meter.spent()};
  } catch (const OutOfEffort&) {
    return {false, std::nullopt, meter.spent()};
  }
}

}  // namespace cnum
