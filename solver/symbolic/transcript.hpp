#pragma once

#include <functional>
#include <string>

namespace cnum {

// Takes each solver query that a check rests on: what it proves, and an SMT-LIB 2 script that any
// solver must find unsatisfiable. May be empty.
using Transcript = std::function<void(const std::string& claim, const std::string& script)>;

}  // namespace cnum
