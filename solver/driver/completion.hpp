#pragma once

#include "solver/verify/verify.hpp"

namespace cnum {

// A Completion: it derives the type's reads, and looks for the start in its table.
void complete_witness(const Spec& spec, Witness& witness, bool routed, const Limits& limits);

}  // namespace cnum
