// A guess at the closed form of a crowd's call: the first call does anything, and each further one
// adds a constant, its stride, to each slot of the state. Nothing rests on the guess until Z3 has
// proved it; see counted.hpp.
#pragma once

#include "objects/evaluator.hpp"
#include "solver/claims/witness.hpp"

namespace cnum {

// For each slot. That of a word is the one nearest to 0, and that of a Bool is 0.
using Stride = std::vector<Integer>;

// The stride of `call` from `state` on, if the first few of `repeats` calls keep to one. Requires a
// state with no container.
std::optional<Stride> stride_from(const Layout& layout, Evaluator& evaluator, const State& state,
                                  const Call& call, Count repeats);

// Of a crowd against one rival. The three parts are those of an Invariant.
struct Strides {
  Stride before_rival;
  Stride after_rival;
  Stride rival_first;
};

// The group that faces a single rival. Nothing if the witness is not of two such groups, has plans,
// or is of a type with ports or containers.
std::optional<std::size_t> find_crowd(const Spec& spec, const Witness& witness);

// Nothing if there is no crowd, or its first few calls keep to no stride.
std::optional<Strides> guess_strides(const Spec& spec, const Witness& witness);

}  // namespace cnum
