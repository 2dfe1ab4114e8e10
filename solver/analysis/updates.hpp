// The operations that engines search through. The verifier does not share this rule: see
// verify/upper/operations.hpp.
#pragma once

#include "objects/spec.hpp"

namespace cnum {

// A read changes nothing and a silent overwrite erases what came before, so if p makes either call
// and b is a rival, (p b) collides with (b), or (b p) with (p). Such a call is in no witness.
bool evidently_in_no_witness(const Spec& spec, const Operation& operation);

// The operations whose calls may be in a witness.
std::vector<std::size_t> witness_operations(const Spec& spec);

}  // namespace cnum
