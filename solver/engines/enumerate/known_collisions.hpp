// The pairs of executions that lately ended alike, as orders of positions in a choice.
//
// Neighbouring choices tend to fail in the same way, and replaying one pair costs far less than
// listing all executions. A replay runs two real executions of the new choice, so it rejects only
// what the definition rejects, whichever pairs happen to be kept.
#pragma once

#include "solver/engines/enumerate/candidates.hpp"
#include "solver/engines/enumerate/executions.hpp"

namespace cnum::enumerate {

// A choice, and the team that one more member, the newcomer, is to join.
struct Vacancy {
  StateId start = 0;
  std::span<const Member> choice;
  std::uint32_t team = 0;
  bool last = false;  // otherwise more members must follow, so the choice must stay apart
};

// For vacancies in choices of one size.
class KnownCollisions {
 public:
  void clear() { size_ = 0; }
  // Removes each candidate with which a known pair collides, but may stop once they cannot yield
  // `needed` members.
  void reject(Machine& machine, const Vacancy& vacancy, std::vector<Candidate>& candidates,
              std::uint32_t needed, Meter& meter);
  // Keeps a pair, and removes the candidates with which it collides.
  void learn(Machine& machine, const Vacancy& vacancy, const std::array<Order, 2>& orders,
             std::vector<Candidate>& candidates, Meter& meter);

 private:
  // The positions that run before the newcomer, and after it.
  struct Half {
    Order before;
    Order after;
    bool has_newcomer = false;
    std::uint32_t first = 0;
  };
  using Pair = std::array<Half, 2>;

  static void replay(const Pair& pair, Machine& machine, const Vacancy& vacancy,
                     std::vector<Candidate>& candidates, Meter& meter);
  // For a small machine, where ending in one state is all that counts, and at most kAfter members
  // run after the newcomer.
  template <std::size_t kAfter>
  static void replay_on_rows(const Pair& pair, const Machine& machine, const Vacancy& vacancy,
                             std::vector<Candidate>& candidates);

  std::vector<Pair> pairs_;
  std::vector<std::size_t> ranks_;  // the first size_ are the pairs kept, the most useful first
  std::size_t size_ = 0;
};

}  // namespace cnum::enumerate
