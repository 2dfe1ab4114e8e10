// A certificate: a result with the spec's text and the evidence for both bounds.
#pragma once

#include "solver/store/result_json.hpp"

namespace cnum {

// Where an enumeration's log cannot be written, "argument" says why under "unrecorded".
Json make_certificate(const Spec& spec, const Result& result, std::optional<Count> processes,
                      const Limits& limits);

}  // namespace cnum
