// A quick lower bound for a type of any size: the largest crowd against one rival, among a few
// simple starts and calls. It refutes nothing.
#pragma once

#include "solver/engines/enumerate/crowd.hpp"

namespace cnum::enumerate {

class Probe {
 public:
  explicit Probe(const Problem& problem);

  // Goes on until it is finished, has found ∞, or has spent `effort`.
  void advance(Effort& effort);
  [[nodiscard]] bool finished() const { return next_ == trials_.size(); }
  [[nodiscard]] const std::optional<Witness>& best() const { return best_; }

 private:
  struct Trial {
    std::size_t start;
    CallId crowd;
    CallId rival;
    std::size_t limit;
  };

  void run(Trial trial, Meter& meter);

  const Problem& problem_;
  std::vector<State> starts_;
  EvaluatingMachine machine_;
  CrowdClosure closure_;
  std::vector<Trial> trials_;
  std::size_t next_ = 0;
  std::optional<Witness> best_;
};

Witness crowd_witness(Route route, State start, Call crowd, Count size, Call rival);

}  // namespace cnum::enumerate
