// --svg for a query: the witness as processes by lanes, or as the graph of its executions.
#pragma once

#include "solver/claims/result.hpp"

namespace cnum {

std::string witness_figure(const Spec& spec, const Result& result);

}  // namespace cnum
