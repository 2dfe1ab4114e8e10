// Plays of the two-world game, as coq/Walk.v runs them: whoever moves then comes first, and one
// that is out is left out.
#pragma once

#include "solver/verify/upper/choices.hpp"

namespace cnum::coq {

struct Play {
  struct Run {
    std::size_t world = 0;
    game::Id place = 0;
  };

  // Of team A's first mover among the members, and of team B's among the rest.
  std::array<game::Id, 2> firsts{};
  std::vector<Run> runs;
};

// Where it ends; a position with no players if one of its runs is not allowed. Requires a play for
// a choice with the same teams.
game::Position played(const game::Arena& arena, const game::Choice& choice, const Play& play);

// A play with no runs, for each pair of rivals.
std::vector<Play> opening_plays(const game::Choice& choice);

// A collision, as a play that ends evidently won.
std::optional<Play> colliding_play(const game::Arena& arena, const game::Choice& choice,
                                   Meter& meter);

}  // namespace cnum::coq
