// From a refutation that takes no notice of responses to one that does.
#pragma once

#include "solver/claims/refutation.hpp"

namespace cnum {

// Whether a response may tell a process anything. N-recording takes no notice of responses.
bool responses_matter(const Spec& spec, Condition condition);

// `silent` must show two executions that different teams start and that end in one state. One more
// process, held back and run last in both, has the same view whatever the responses are.
Refutation allow_for_responses(Refutation silent, const Spec& spec);

}  // namespace cnum
