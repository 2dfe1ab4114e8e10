// The solver's entry point: bounds on a type's consensus number, with the reason for each.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "objects/limits.hpp"
#include "solver/claims/refutation.hpp"
#include "solver/engines/bookmarks.hpp"

namespace cnum {

enum class Readability : std::uint8_t {
  Readable,         // read-only calls tell any two states apart
  ReadModifyWrite,  // they do not, but every update's response gives the old state
  PartlyReadable,   // they tell some states apart
  Unreadable,       // they tell nothing
  Unknown,          // the type is too large to tell
};

// Why one bound holds.
struct Reason {
  std::string engine;  // empty for the bounds that need no proof: 1 and ∞
  std::string text;    // a clause, such as "no choice for 5 processes is free of collisions"
};

// One of `count` parts into which a refutation's cubes are dealt.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  // Each run of `count` cubes is dealt starting one shard further on, so that no period in the
  // cubes' sizes falls on one shard.
  [[nodiscard]] std::size_t owner(std::size_t cube) const { return (cube + cube / count) % count; }
  [[nodiscard]] bool owns(std::size_t cube) const { return owner(cube) == index; }
};

struct ShardClaim {
  Count processes = 2;  // no cube of the shard holds a witness of this many
  std::string plan;     // names the list of cubes; shards with different plans do not add up
};

// Both bounds are true at every moment of a run.
struct Result {
  Count lower = 1;
  Count upper = kInfinite;         // also where nothing was proved
  std::optional<Witness> witness;  // checked, and of exactly `lower` processes; none for 1
  Reason lower_reason;
  Reason upper_reason;
  Readability readability = Readability::Unknown;
  // Why the question is still open, as sentences; empty if it is decided.
  std::vector<std::string> open_because;
  std::optional<Stop> stop;              // set if a limit ended the run with the question open
  std::vector<std::string> warnings;     // about the spec, as clauses
  bool recoverable = false;              // the bounds are on the recoverable consensus number
  std::optional<Refutation> refutation;  // of upper + 1 processes
  std::optional<ShardClaim> shard_claim;

  [[nodiscard]] bool exact() const { return lower == upper; }
  // Whether the type solves consensus for that many processes, if the bounds tell.
  [[nodiscard]] std::optional<bool> solves(Count processes) const;
  // Records that a limit ended the run with the question open.
  void stop_with(Stop cause);
};

// What the solver is doing, for a progress line.
struct Activity {
  std::string text;                // such as "enumerate: 5 processes"
  std::optional<double> fraction;  // of that step's cubes, where known
};

// The values that Params::engine may take; the first is "auto".
std::vector<std::string> engine_names();

struct Params {
  std::string engine = "auto";
  // Decide this many processes only (at least 1, finite).
  std::optional<Count> processes;
  // Both may be called from any thread, one call at a time.
  std::function<void(const Result&)> on_bounds;
  std::function<void(const Activity&)> on_activity;
  bool recoverable = false;
  // Search only this part of the cubes, by enumeration. The run ends with a claim, or with ∞.
  std::optional<Shard> shard;
  // From an earlier run of the same problem. Its witness is checked again; the rest is trusted.
  std::optional<Result> resumed;
  Bookmarks* bookmarks = nullptr;

  // Whether the result answers what these ask.
  [[nodiscard]] bool answered_by(const Result& result) const;
};

// The witness and the bounds of a finished run do not depend on the number of threads. Throws
// InputError if the spec has a fault, and std::logic_error if an internal check fails. At a limit
// it returns the bounds reached.
Result solve(const Spec& spec, const Params& params, const Limits& limits);

}  // namespace cnum
