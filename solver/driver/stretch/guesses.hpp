// Picks, of the many ways to stretch a witness, the few that are worth the checker's time.
#pragma once

#include <deque>

#include "solver/driver/stretch/stretching.hpp"
#include "solver/engines/engine.hpp"

namespace cnum::stretch {

// A narrower instance of the problem's spec.
struct Instance {
  const Problem& problem;
  std::size_t size;
};

class Guesses {
 public:
  explicit Guesses(const Problem& target) : target_(target) {}

  // Guesses of as many processes as the witness has.
  void add_same_size(const Instance& from, const Witness& witness, Effort& effort);
  // Guesses of a crowd against a rival, both of the witness, with as large a crowd as the wider
  // state allows. Every way is first measured on the instance `trial`, where crowds are short.
  void add_crowds(const Instance& from, const Witness& witness, const Problem& trial,
                  Effort& effort);
  // The next one of at least that many processes.
  std::optional<Witness> next(Count lowest, Effort& effort);

 private:
  void add_crowd(const Instance& from, const Witness& seed, const Problem& trial, Effort& effort);
  Witness grown(Witness seed, Effort& effort) const;

  const Problem& target_;
  std::deque<Witness> ready_;
  std::deque<Witness> to_grow_;
  std::vector<Witness> met_;  // the seeds of crowds, narrow and wide
  Count longest_trial_ = 2;
};

}  // namespace cnum::stretch
