// Makes of one call another that does the same on other lanes, without asking Z3.
#pragma once

#include "objects/evaluator.hpp"
#include "solver/symbolic/lanes.hpp"

namespace cnum::lanes {

class CallMover {
 public:
  CallMover(const Spec& spec, const Lanes& lanes);

  // Exchanges from[i] with to[i] in each argument that has a cell for each lane. Returns that call
  // if it is allowed, and the evaluator finds its effects exchanged in the same way.
  std::optional<Call> moved(const Call& call, const std::vector<std::size_t>& from,
                            const std::vector<std::size_t>& to);

 private:
  const Spec& spec_;
  const Lanes& lanes_;
  Evaluator evaluator_;
  std::vector<State> uniform_;
  std::vector<std::vector<std::vector<Cell>>> columns_;  // [operation][such an argument][lane]
};

}  // namespace cnum::lanes
