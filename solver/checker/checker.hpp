// Checks a witness against the definition. It chooses nothing and prunes nothing, reads the spec
// only through objects/, and includes nothing from the engines.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "objects/limits.hpp"
#include "solver/witness.hpp"

namespace cnum {

// The group of each process, in the order in which they run.
using Execution = std::vector<std::size_t>;

// Two executions, the first started by team A and the second by team B, in which one process has
// the same view.
struct Collision {
  std::array<Execution, 2> executions;
  std::array<std::size_t, 2> watched{};  // that process's position in each
};

struct Accepted {};

// Not a choice at all: an empty team, a call that is not allowed, a start that does not count.
struct Malformed {
  std::string reason;
};

using Verdict = std::variant<Accepted, Collision, Malformed>;

// Throws TooLarge if it cannot decide, and Stopped at a limit.
Verdict check(const Spec& spec, const Witness& witness, const Limits& limits);

}  // namespace cnum
