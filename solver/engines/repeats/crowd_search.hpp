// Finds the largest crowd that one start and two calls allow, with the checker's own queries.
// Witnesses shrink, so sizes can be bisected. The answer is usually near a power of two: so first
// the exponent is bisected, then steps double from just below that power, and then the last step is
// bisected.
#pragma once

#include "solver/engines/engine.hpp"
#include "solver/symbolic/translation.hpp"
#include "solver/verify/lower/strides.hpp"

namespace cnum::repeats {

inline constexpr Effort kEffortToStartZ3 = 20'000;
// Far less than the checker allows, so that it can follow.
inline constexpr Effort kEffortPerQuery = 2'000'000;

class CrowdSearch {
 public:
  // For crowds of `least` >= 2 or more. Nothing if the seed is no crowd against one rival, or its
  // first repeats keep to no closed form.
  static std::optional<CrowdSearch> from(const Problem& problem, Witness seed, Count least);

  // Tries one size, with an allowance of its own. Requires !finished(). Each witness costs a check,
  // so it returns the best one only when its exponent is known, and again at the end.
  std::optional<Witness> step(smt::Translation& z3, Effort& effort,
                              Effort per_query = kEffortPerQuery);
  [[nodiscard]] bool finished() const { return least_ > most_; }

  [[nodiscard]] std::optional<Witness> best() const;

 private:
  // The top size stands for ∞, and the one below it makes a witness of kMaxCount.
  static constexpr Count kAnySize = kMaxCount;

  CrowdSearch(Witness seed, std::size_t crowd, Strides strides, Count least)
      : seed_(std::move(seed)), crowd_(crowd), strides_(std::move(strides)), least_(least) {}

  // Whether the next size would add only a little to what is proved.
  [[nodiscard]] bool refining() const { return !finished() && proved_ > 0 && !next_power(); }
  [[nodiscard]] Witness of_size(Count size) const;
  [[nodiscard]] std::optional<Count> next_power() const;
  [[nodiscard]] Count next_size() const;

  Witness seed_;
  std::size_t crowd_;
  Strides strides_;
  Count proved_ = 0;
  Count least_;  // the sizes from here to most_ are open
  Count most_ = kAnySize;
  Count stride_ = 1;  // of the steps that double
};

}  // namespace cnum::repeats
