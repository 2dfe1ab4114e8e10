// --svg for a sweep over pairs of operations: a panel for each setting of the parameters, with a
// cell for each pair.
#pragma once

#include "solver/verify/read/json.hpp"

namespace cnum {

// Whether each row is of two operations, and they are not all of the same two.
bool are_of_pairs(const std::vector<Json>& rows);

// Requires are_of_pairs(). `varied` names the parameters that have several values.
std::string heat_map(const std::string& title, const std::vector<Json>& rows,
                     const std::vector<std::string>& varied);

}  // namespace cnum
