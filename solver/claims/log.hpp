// An exhausted enumeration, written down so that checking it is a replay and not a search.
#pragma once

#include "solver/claims/refutation.hpp"
#include "solver/verify/upper/board.hpp"

namespace cnum::proof {

// A move on a Board.
struct Move {
  enum class Form : std::uint8_t { Branch, Strike, Close };

  Form form = Form::Close;
  Id team = 0;
  Id number = 0;  // of a call, or of a pattern
};

struct Log {
  std::vector<Permutation> symmetries;     // of the states
  std::vector<Pattern> patterns;           // the collisions
  std::map<Id, std::vector<Move>> starts;  // one of each orbit
};

// Searches again, on the board that a replay uses, and writes down each move. The engines keep no
// log. Throws TooLarge if that takes too long, or the log would be too large.
Log record(const Spec& spec, const Refutation& refutation, const Limits& limits);

}  // namespace cnum::proof
