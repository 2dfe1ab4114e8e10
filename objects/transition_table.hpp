// JSON transition tables. A table becomes a spec with one state variable, whose terms look it up.
#pragma once

#include "objects/spec.hpp"

namespace cnum {

// Fills in `spec` from spec.source.
void read_transition_table(Spec& spec);

}  // namespace cnum
