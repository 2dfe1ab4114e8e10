// The calls that may still join a team.
#pragma once

#include <algorithm>
#include <array>

#include "solver/engines/enumerate/machine.hpp"

namespace cnum::enumerate {

struct Candidate {
  static constexpr std::uint16_t kAnyNumber = 0xffff;

  CallId call = 0;
  CallId orbit = 0;                 // the least call that a symmetry maps it to
  std::uint16_t most = kAnyNumber;  // of the new members that can make it; never 0
  bool spare = false;               // the choice needs some member that is not

  void limit_to(std::uint32_t count) {
    if (count < most) most = static_cast<std::uint16_t>(count);
  }
};

// For each team, ascending by call.
using Candidates = std::array<std::vector<Candidate>, 2>;

// The most members that the candidates can yield, or `enough` if that is less.
inline std::uint32_t offered_by(const std::vector<Candidate>& candidates, std::uint32_t enough) {
  if (candidates.size() >= enough) return enough;
  std::uint32_t offered = 0;
  for (const Candidate& candidate : candidates) offered += candidate.most;
  return std::min(offered, enough);
}

// As std::erase_if, but with no branch for the processor to guess.
template <typename Fits>
void keep_if(std::vector<Candidate>& candidates, Fits fits) {
  Candidate* kept = candidates.data();
  for (const Candidate candidate : candidates) {
    *kept = candidate;
    kept += fits(candidate.call) ? 1 : 0;
  }
  candidates.erase(candidates.begin() + (kept - candidates.data()), candidates.end());
}

}  // namespace cnum::enumerate
