// --expect: a number, `inf`, or a formula in the parameters.
#pragma once

#include "solver/verify/read/json.hpp"

namespace cnum {

// Throws InputError.
Json expected_value(const std::string& formula, const Json& parameters);

// Adds "expected" to a result, and "agrees": true, false, or null if the bounds leave it open.
// Returns a sentence if they contradict it.
std::optional<std::string> judge(const std::string& formula, Json& result);

}  // namespace cnum
