// --svg for a sweep: the number against one parameter.
#pragma once

#include "solver/report/sweep/series.hpp"

namespace cnum {

std::string plot(const std::string& title, const std::string& axis, const std::vector<Series>& all);

}  // namespace cnum
