// Makes a witness easier to read. Z3 fills wide words with any bits that serve.
#pragma once

#include "objects/limits.hpp"
#include "solver/claims/witness.hpp"

namespace cnum {

// The same choice with fewer runs of equal bits in its wide words, if a short search finds one
// with no collision. It is a guess, for the checker.
std::optional<Witness> with_simpler_words(const Spec& spec, const Witness& witness,
                                          const Limits& limits);

}  // namespace cnum
