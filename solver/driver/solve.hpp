// The solver's entry point: bounds on a type's consensus number, with the reason for each.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "objects/limits.hpp"
#include "solver/claims/result.hpp"
#include "solver/driver/timings.hpp"
#include "solver/engines/activity.hpp"
#include "solver/engines/bookmarks.hpp"

namespace cnum {

// The values that Params::engine may take; the first is "auto".
std::vector<std::string> engine_names();

struct Params {
  std::string engine = "auto";
  // Decide this many processes only (at least 1, finite).
  std::optional<Count> processes;
  // Both may be called from any thread, one call at a time.
  std::function<void(const Result&)> on_bounds;
  std::function<void(const Activity&)> on_activity;
  Condition condition = Condition::Discerning;
  // Search only this part of the cubes, by enumeration. The run ends with a claim, or with ∞.
  std::optional<Shard> shard;
  // From an earlier run of the same problem. Its witness is checked again; the rest is trusted.
  std::optional<Result> resumed;
  Bookmarks* bookmarks = nullptr;
  Timings* timings = nullptr;

  // Whether the result answers what these ask.
  [[nodiscard]] bool answered_by(const Result& result) const;
};

// The witness and the bounds of a finished run do not depend on the number of threads. Throws
// InputError if the spec has a fault, and std::logic_error if an internal check fails. At a limit
// it returns the bounds reached.
Result solve(const Spec& spec, const Params& params, const Limits& limits);

}  // namespace cnum
