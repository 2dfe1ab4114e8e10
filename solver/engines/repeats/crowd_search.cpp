#include "solver/engines/repeats/crowd_search.hpp"

#include <algorithm>
#include <cassert>

#include "solver/verify/lower/counted.hpp"

namespace cnum::repeats {
namespace {

// What Z3 does not count: stating a query, and a new solver for it.
constexpr Effort kEffortToAsk = 1'500;
constexpr Count kBelowPower = 3;

}  // namespace

std::optional<CrowdSearch> CrowdSearch::from(const Problem& problem, Witness seed, Count least) {
  assert(least >= 2);
  const std::optional<std::size_t> crowd = find_crowd(problem.spec, seed);
  if (!crowd || only_refutes(problem.condition)) return std::nullopt;
  seed.sight = problem.sight;
  seed.condition = problem.condition;
  seed.invariant.reset();
  seed.groups[*crowd].count = kInfinite;
  std::optional<Strides> strides = guess_strides(problem.spec, seed);
  if (!strides) return std::nullopt;
  return CrowdSearch(std::move(seed), *crowd, std::move(*strides), std::min(least, kAnySize));
}

Witness CrowdSearch::of_size(Count size) const {
  Witness witness = seed_;
  witness.groups[crowd_].count = size == kAnySize ? kInfinite : size;
  return witness;
}

std::optional<Witness> CrowdSearch::best() const {
  return proved_ == 0 ? std::nullopt : std::optional(of_size(proved_));
}

// The middle one of the open sizes that lie just below a power of two.
std::optional<Count> CrowdSearch::next_power() const {
  std::vector<Count> sizes;
  for (int exponent = 3; exponent < 64; ++exponent) {
    const Count size = (Count{1} << exponent) - kBelowPower;
    if (least_ <= size && size <= most_) sizes.push_back(size);
  }
  return sizes.empty() ? std::nullopt : std::optional(sizes[sizes.size() / 2]);
}

Count CrowdSearch::next_size() const {
  if (proved_ == 0) return least_;
  if (const std::optional<Count> power = next_power()) return *power;
  if (most_ == kAnySize) return kAnySize;
  return least_ + std::min(stride_ - 1, (most_ - least_) / 2);
}

std::optional<Witness> CrowdSearch::step(smt::Translation& z3, Effort& effort, Effort per_query) {
  assert(!finished());
  const bool doubling = refining();
  const Count size = next_size();
  const Witness witness = of_size(size);
  CountedExecutions executions(z3, witness, strides_);
  const auto ask = [&](const smt::Expr& query) {
    z3.forget();
    Effort left = per_query;
    const smt::Status status = z3.check(left, {z3.guard(query)});
    effort -= per_query - left + kEffortToAsk;
    return status;
  };
  // A size that Z3 cannot decide is given up like one that fails.
  if (ask(executions.collide()) != smt::Status::Unsat ||
      ask(executions.strays()) != smt::Status::Unsat) {
    most_ = size - 1;
  } else {
    proved_ = size;
    least_ = size + 1;
    // Past a few doublings the answer is not near the power, and bisection is faster.
    if (doubling) stride_ = stride_ < 2 * kBelowPower ? 2 * stride_ : kAnySize;
  }
  return finished() || doubling != refining() ? best() : std::nullopt;
}

}  // namespace cnum::repeats
