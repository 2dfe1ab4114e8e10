// A result, for people and for scripts.
#pragma once

#include <string>

#include "solver/solve.hpp"

namespace cnum::cli {

// `processes` is the -n that was asked, if any.
std::string text_report(const Spec& spec, const Result& result, std::optional<Count> processes);
std::string json_report(const Spec& spec, const Result& result, std::optional<Count> processes);

std::string text_catalog();
std::string json_catalog();

// "between 2 and 5", "at least 2" or "4".
std::string bounds_text(const Result& result);

}  // namespace cnum::cli
