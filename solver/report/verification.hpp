// What `cnum verify` prints: of each bound, what was checked and what was trusted.
#pragma once

#include "solver/verify/read/json.hpp"
#include "solver/verify/verify.hpp"

namespace cnum {

std::string verification_text(const Verification& checked);
// In the format cnum-verification/1.
Json verification_json(const Verification& checked);

}  // namespace cnum
