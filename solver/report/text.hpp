// A result, as it is printed.
#pragma once

#include <string>

#include "solver/claims/result.hpp"

namespace cnum {

// `processes` is the -n that was asked, if any.
std::string text_report(const Spec& spec, const Result& result, std::optional<Count> processes);
// The first line of that.
std::string headline(const Spec& spec, const Result& result, std::optional<Count> processes);
// The start, and a line for each group.
std::vector<std::string> choice_lines(const Spec& spec, const Witness& witness);

// "between 2 and 5", "at least 2" or "4".
std::string bounds_text(const Result& result);

}  // namespace cnum
