#include "solver/engines/repeats/largest_crowd.hpp"

#include "solver/engines/repeats/crowd_search.hpp"

namespace cnum {

std::optional<Witness> largest_crowd(const Problem& problem, const Witness& seed, Effort& effort) {
  std::optional<repeats::CrowdSearch> search = repeats::CrowdSearch::from(problem, seed, 2);
  if (!search || effort <= 0) return std::nullopt;
  smt::guarded(problem.limits, [&] {
    smt::Translation z3(problem.spec, problem.limits);
    effort -= repeats::kEffortToStartZ3;
    do {
      search->step(z3, effort);
    } while (!search->finished() && effort > 0);
  });
  return search->best();
}

}  // namespace cnum
