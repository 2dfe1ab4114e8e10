// Checks the argument for an upper bound from its data. It uses no engine and chooses nothing.
#pragma once

#include <stdexcept>

#include "objects/limits.hpp"
#include "solver/claims/log.hpp"
#include "solver/claims/refutation.hpp"
#include "solver/symbolic/transcript.hpp"

namespace cnum::proof {

// The data does not prove what it claims. what() is a clause.
class Rejected : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Returns what was checked, as a clause. `log` is for an Enumeration. Throws Rejected, or TooLarge
// if it can neither accept nor reject.
std::string check_refutation(const Spec& spec, const Refutation& refutation, const Log& log,
                             const Limits& limits, const Transcript& transcript = {});

}  // namespace cnum::proof
