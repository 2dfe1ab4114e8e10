// The argument for an upper bound, as JSON. The readers throw BadFormat.
#pragma once

#include "solver/claims/log.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum {

Json refutation_json(const Refutation& refutation);
Refutation refutation_from(const Json& json);

Json log_json(const proof::Log& log);
proof::Log log_from(const Json& json);

}  // namespace cnum
