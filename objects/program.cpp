#include <algorithm>

#include "objects/terms.hpp"

namespace cnum {

Program::Program(const Terms& terms, std::span<const TermId> roots) {
  std::vector<TermId> needed;
  std::vector<bool> seen(terms.size());
  const auto need = [&](TermId id) {
    if (!seen[id]) needed.push_back(id);
    seen[id] = true;
  };
  std::ranges::for_each(roots, need);
  for (std::size_t done = 0; done < needed.size();) {
    const Term& term = terms[needed[done++]];
    std::for_each_n(term.operands.begin(), term.arity, need);
  }
  std::ranges::sort(needed);

  const auto position = [&](TermId id) {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(needed, id) - needed.begin());
  };
  for (const TermId id : needed) {
    Step step{&terms[id], {}};
    for (std::size_t i = 0; i < step.term->arity; ++i) {
      step.operands[i] = position(step.term->operands[i]);
    }
    steps.push_back(step);
  }
  for (const TermId root : roots) results.push_back(position(root));
}

}  // namespace cnum
