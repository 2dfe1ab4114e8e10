#include "solver/engines/enumerate/flips.hpp"

namespace cnum::enumerate {
namespace {

// The state at each coordinate. Any list of distinct states is sound, as long as its length is a
// power of two. Each call that exchanges those so far with new ones doubles it.
std::vector<StateId> coordinates(const Machine& machine, StateId start) {
  std::vector<StateId> states{start};
  std::array<bool, Machine::kSmall> placed{};
  placed[start] = true;
  for (CallId call = 0; call < machine.calls(); ++call) {
    const std::uint8_t* row = machine.row(call);
    if (std::ranges::any_of(states,
                            [&](StateId at) { return placed[row[at]] || row[row[at]] != at; }))
      continue;
    for (std::size_t i = 0, known = states.size(); i < known; ++i) {
      states.push_back(row[states[i]]);
      placed[states.back()] = true;
    }
  }
  return states;
}

}  // namespace

void Flips::enter(const Machine& machine, StateId start) {
  const std::vector<StateId> states = coordinates(machine, start);
  vectors_.assign(machine.calls(), 0);
  any_ = false;
  for (CallId call = 0; call < machine.calls() && states.size() > 2; ++call) {
    const std::uint8_t* row = machine.row(call);
    const std::size_t vector = std::ranges::find(states, row[start]) - states.begin();
    bool adds = vector < states.size();
    for (std::size_t at = 0; at < states.size() && adds; ++at)
      adds = row[states[at]] == states[at ^ vector];
    if (adds) vectors_[call] = static_cast<std::uint8_t>(vector);
    any_ = any_ || vectors_[call] != 0;
  }
}

void Flips::reduce_by(std::uint8_t vector) {
  const int pivot = vector & -vector;
  for (std::uint8_t& residue : residues_) residue ^= (residue & pivot) != 0 ? vector : 0;
}

void Flips::mark_spare(std::span<const Member> choice, Candidates& candidates,
                       std::uint32_t missing, Meter& meter) {
  if (!any_) return;
  for (std::vector<Candidate>& some : candidates) {
    for (Candidate& candidate : some) candidate.spare = false;
  }
  const auto flips = [&](std::uint32_t team) {
    return std::ranges::count_if(candidates[team],
                                 [&](const Candidate& c) { return vectors_[c.call] != 0; });
  };
  const std::uint32_t team = flips(0) > flips(1) ? 0 : 1;
  residues_.clear();
  for (const Candidate& candidate : candidates[team]) residues_.push_back(vectors_[candidate.call]);
  const std::size_t count = residues_.size();
  for (const Member& member : choice) {
    if (member.team == team) residues_.push_back(vectors_[member.call]);
  }
  for (std::size_t i = count; i < residues_.size(); ++i) reduce_by(residues_[i]);

  // The subspace grows by the vector that brings the most candidates into it.
  for (std::uint32_t dimension = 1; dimension < missing; ++dimension) {
    meter.charge(20 + 3 * count);
    std::array<std::uint16_t, Machine::kSmall> votes{};
    std::uint8_t best = 0;
    for (const std::uint8_t residue : residues_) {
      if (residue != 0 && ++votes[residue] > votes[best]) best = residue;
    }
    if (best == 0) break;
    reduce_by(best);
  }
  for (std::size_t i = 0; i < count; ++i) {
    Candidate& candidate = candidates[team][i];
    candidate.spare = residues_[i] == 0 && vectors_[candidate.call] != 0;
  }
}

}  // namespace cnum::enumerate
