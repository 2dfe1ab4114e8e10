// A result as JSON, in the format cnum-result/1.
#pragma once

#include "solver/driver/solve.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum {

inline constexpr const char* kResultFormat = "cnum-result/1";

Json parameters_json(const std::vector<Parameter>& parameters);
const char* readability_name(Readability readability);

// `processes` is the -n that was asked, if any.
Json result_json(const Spec& spec, const Result& result, std::optional<Count> processes);
// The same, with the spec's text and the argument for the upper bound, but no log.
Json full_result_json(const Spec& spec, const Result& result, std::optional<Count> processes);

// These two throw BadFormat, and the first InputError. Neither checks any evidence.
Spec spec_from(const Json& json, Source source);
Result result_from(const Spec& spec, const Json& json);

}  // namespace cnum
