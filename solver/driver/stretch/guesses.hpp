// Picks, of the many ways to stretch a witness, the few that are worth the checker's time.
#pragma once

#include "solver/driver/stretch/stretching.hpp"
#include "solver/engines/engine.hpp"

namespace cnum::stretch {

// A narrower instance of a problem's spec.
struct Instance {
  const Problem* problem;
  std::size_t size;
};

// A few choices for the target with as many processes as the witness, in which a short listing
// finds no collision.
std::vector<Witness> same_size_guesses(Instance from, const Witness& witness, const Problem& target,
                                       Effort& effort);

// About what it costs to make and run one call of a guess.
Effort cost_of_guess(const Spec& spec);

}  // namespace cnum::stretch
