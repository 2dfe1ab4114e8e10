// Spreads the independent parts of a search, its cubes, over threads. The outcome is the one that a
// single thread reaches by taking the cubes in order.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "solver/engines/engine.hpp"

namespace cnum {

struct CubeTask {
  std::size_t index = 0;
  unsigned worker = 0;  // below Limits::threads(); a worker has one task at a time
  Effort allowance = 0;
  const std::atomic<std::size_t>* horizon = nullptr;
  std::function<void()> on_lasting;  // for a cube that is not over at once; may be empty

  // An earlier cube has ended the search, so this one's outcome will be ignored.
  [[nodiscard]] bool abandoned() const { return index >= horizon->load(std::memory_order_relaxed); }
};

// Must depend on the cube and the allowance alone, not on what the worker did before.
struct CubeOutcome {
  bool exhausted = false;  // searched to its end, and holds no witness
  std::optional<Witness> witness;
  Effort spent = 0;
};

// Runs `find`, which returns a witness or, having exhausted the task's cube, nothing.
template <typename Find>
CubeOutcome search_cube(const Limits& limits, const CubeTask& task, Find find) {
  Meter meter(limits, task.allowance, [&task] {
    if (task.on_lasting) task.on_lasting();
    return task.abandoned();
  });
  try {
    std::optional<Witness> witness = find(meter);
    return {!witness, std::move(witness), meter.spent()};
  } catch (const OutOfEffort&) {
    return {false, std::nullopt, meter.spent()};
  }
}

struct CubeSearch {
  std::size_t count = 0;
  std::size_t next = 0;  // every cube before this one is exhausted
  std::string activity;
  // The name of the bookmark that follows `next`; none if empty.
  std::string mark;
  Count processes = 0;         // of the witnesses sought; it never falls
  std::optional<Shard> shard;  // the cubes of other shards are passed over
  // No thread is started until the search has lasted a while. Requires that search_cube() runs
  // them.
  bool starts_alone = false;

  [[nodiscard]] bool exhausted() const { return next == count; }

  // Goes on from `next` until a cube is not exhausted, `effort` runs out, or no cube is left. Each
  // cube may spend all the effort that there was on entry. Returns the witness of cube `next`, if
  // it has one, and rethrows what that cube threw.
  std::optional<Witness> run(const Problem& problem, Effort& effort,
                             const std::function<CubeOutcome(const CubeTask&)>& search);
};

}  // namespace cnum
