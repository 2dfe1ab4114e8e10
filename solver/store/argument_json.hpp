// The argument for an upper bound, as JSON.
#pragma once

#include "solver/claims/refutation.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum {

Json refutation_json(const Refutation& refutation);

}  // namespace cnum
