// The calls of an operation in families, which agree on each argument that is not a word. Z3
// rewrites a shift by a known amount at once, and labours over one by an unknown amount.
#pragma once

#include "solver/symbolic/translation.hpp"

namespace cnum {

// A call for each family, allowed or not, with 0 for its words. Nothing if there are more than
// `limit`.
std::optional<std::vector<Call>> call_families(const Spec& spec, std::size_t operation,
                                               std::size_t limit);

// The family's arguments, with the words of `unknown`, which has a term for each slot.
smt::Exprs family_arguments(smt::Translation& z3, const Call& family, const smt::Exprs& unknown);

}  // namespace cnum
