// The pairs of executions that lately collided, as orders of positions in a choice.
//
// Neighbouring choices tend to fail in the same way, and replaying one pair costs far less than
// listing all executions. A replay runs two real executions of the new choice and compares a real
// view, so it rejects only what the definition rejects, whichever pairs happen to be kept.
#pragma once

#include "solver/engines/enumerate/executions.hpp"

namespace cnum::enumerate {

// A call that may join a team, and the least call that a symmetry maps it to.
struct Candidate {
  CallId call = 0;
  CallId orbit = 0;
};

// For choices of one size whose last member, the newcomer, is on one team.
class KnownCollisions {
 public:
  // Removes each candidate for which a known pair collides when it joins `choice` on `team`.
  void reject(Machine& machine, StateId start, std::span<const Member> choice, std::uint32_t team,
              std::vector<Candidate>& candidates);
  // Keeps the collision just found in `choice`, and removes the candidates from `from` on that it
  // rejects in the newcomer's place.
  void learn(Machine& machine, StateId start, std::span<const Member> choice,
             const Executions& executions, std::vector<Candidate>& candidates, std::size_t from);

 private:
  struct Pair {
    std::array<Order, 2> orders;
    std::uint32_t shared = 0;  // a position in both
  };

  static void replay(const Pair& pair, Machine& machine, StateId start,
                     std::span<const Member> choice, std::uint32_t team,
                     std::vector<Candidate>& candidates, std::size_t from);

  std::vector<Pair> pairs_;  // the most useful first
  Pair fresh_;
};

}  // namespace cnum::enumerate
