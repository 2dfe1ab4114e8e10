// What `cnum check` prints.
#pragma once

#include "solver/driver/describe.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum {

std::string description_text(const Spec& spec, const Description& description);
// In the format cnum-check/1.
Json description_json(const Spec& spec, const Description& description);

}  // namespace cnum
