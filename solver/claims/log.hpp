// An exhausted enumeration, written down so that checking it is a replay and not a search.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

namespace cnum::proof {

using Id = std::uint32_t;
using Permutation = std::vector<Id>;

// Two executions, as positions in a choice. Under n-recording one may be empty.
using Pattern = std::array<std::vector<Id>, 2>;

// A step of a replay; verify/upper/replay.hpp has the rules.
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

}  // namespace cnum::proof
