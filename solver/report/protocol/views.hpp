// All that the processes of a witness can meet: the states, the steps between them, and the views.
#pragma once

#include <map>

#include "objects/evaluator.hpp"
#include "objects/limits.hpp"
#include "solver/claims/witness.hpp"

namespace cnum {

struct View {
  Response response;
  std::vector<Response> reads;  // one for each call of the witness's sight

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the generated comparison with 0.
  auto operator<=>(const View&) const = default;
};

struct Views {
  std::map<std::pair<State, std::size_t>, Transition> steps;  // by state and group
  std::map<State, std::vector<Response>> reads;               // of each state, the start too
  // For each group, the team that went first. If the choice has a collision, it is the team of the
  // shortest execution with that view.
  std::vector<std::map<View, Team>> first;
};

// Requires a sight. Throws TooLarge past `limit` configurations.
Views list_views(const Spec& spec, const Witness& witness, const Limits& limits, std::size_t limit);

}  // namespace cnum
