// States, calls and witnesses as JSON, in the spec's own names.
#pragma once

#include "solver/verify/read/json.hpp"

namespace cnum {

Json variables_json(const Layout& layout, const std::vector<Integer>& slots);
Json calls_json(const Spec& spec, const std::vector<Call>& calls);
Json witness_json(const Spec& spec, const Witness& witness);

}  // namespace cnum
