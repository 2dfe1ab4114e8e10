#include "solver/engines/enumerate/team_search.hpp"

#include <algorithm>
#include <cassert>

namespace cnum::enumerate {
namespace {

constexpr std::size_t kEnoughCubes = 2048;
constexpr std::size_t kMaxSlices = 8;
constexpr std::uint32_t kFineSlices = 32;
constexpr std::uint32_t kFineParts = 3;
constexpr std::size_t kMaxMembers = 1024;
constexpr CallId kNoCall = std::numeric_limits<CallId>::max();

std::vector<const CallId*> fixing(const std::vector<Symmetry>& symmetries, StateId start) {
  std::vector<const CallId*> permutations;
  for (const Symmetry& symmetry : symmetries) {
    if (symmetry.states[start] == start) permutations.push_back(symmetry.calls.data());
  }
  return permutations;
}

// Of the four executions, a is in (a), (a b) and (b a), and b is in (b), (b a) and (a b).
bool pair_is_witness(Machine& machine, StateId start, CallId a, CallId b) {
  const StateId after_a = machine.next(start, a);
  const StateId after_b = machine.next(start, b);
  const std::uint32_t ab = machine.seen(machine.next(after_a, b));
  const std::uint32_t ba = machine.seen(machine.next(after_b, a));
  const bool a_unsure = machine.response(start, a) == machine.response(after_b, a) &&
                        (ab == ba || machine.seen(after_a) == ba);
  const bool b_unsure = machine.response(start, b) == machine.response(after_a, b) &&
                        (ab == ba || machine.seen(after_b) == ab);
  return !a_unsure && !b_unsure;
}

bool has(const std::uint64_t* row, CallId call) { return (row[call / 64] >> (call % 64) & 1) != 0; }

}  // namespace

Cubes::Cubes(Machine& machine, std::size_t starts, const std::vector<Symmetry>& symmetries,
             Meter& meter) {
  std::vector<const StateId*> on_states;
  on_states.reserve(symmetries.size());
  for (const Symmetry& symmetry : symmetries) on_states.push_back(symmetry.states.data());
  const std::vector<StateId> least_state = orbits(starts, on_states);
  for (StateId start = 0; start < starts; ++start) {
    if (least_state[start] != start) continue;
    const std::vector<const CallId*> permutations = fixing(symmetries, start);
    meter.charge(machine.calls() * (5 + permutations.size()));
    const std::vector<CallId> least_call = orbits(machine.calls(), permutations);
    for (CallId call = 0; call < machine.calls(); ++call) {
      // If p leaves the start as it is, (p b) collides with (b).
      if (least_call[call] == call && machine.next(start, call) != start) {
        roots_.emplace_back(start, call);
      }
    }
  }
  if (machine.calls() > 32) {
    slices_ = static_cast<std::uint32_t>(
        std::clamp<std::size_t>(kEnoughCubes / (roots_.size() + 1), 1, kMaxSlices));
  }
  // With one start and many calls, a few pairs of calls hold nearly all the work.
  if (starts == 1 && machine.calls() > 64) {
    slices_ = kFineSlices;
    parts_ = kFineParts;
  }
  for (const std::size_t number : {starts, machine.calls(), size()})
    fingerprint_ = mix_hash(fingerprint_, number);
  for (const auto& [start, first] : roots_)
    fingerprint_ = mix_hash(mix_hash(fingerprint_, start), first);
  for (const Symmetry& symmetry : symmetries) {
    for (const CallId call : symmetry.calls) fingerprint_ = mix_hash(fingerprint_, call);
  }
}

Cube Cubes::operator[](std::size_t index) const {
  const auto [start, first] = roots_[index / parts_ / slices_];
  return {start,
          first,
          static_cast<std::uint32_t>(index / parts_ % slices_),
          slices_,
          static_cast<std::uint32_t>(index % parts_),
          parts_};
}

TeamSearch::TeamSearch(Machine& machine, const std::vector<Symmetry>& symmetries,
                       Condition condition, const Partition& read)
    : machine_(machine),
      symmetries_(symmetries),
      executions_(machine),
      outcomes_(machine, condition, read),
      crowds_(machine, condition),
      rooms_{TeamRoom(machine), TeamRoom(machine)},
      row_words_(machine.calls() / 64 + 1),
      rival_rows_(row_words_ * machine.calls()),
      levels_(2),
      orbit_of_(machine.calls()) {}

void TeamSearch::enter(StateId start) {
  if (start == start_) return;
  start_ = start;
  levels_[0].symmetries = fixing(symmetries_, start);
  start_orbits_ = orbits(machine_.calls(), levels_[0].symmetries);
  row_known_.assign(machine_.calls(), false);
}

const std::uint64_t* TeamSearch::rivals_of(CallId call) {
  std::uint64_t* row = &rival_rows_[call * row_words_];
  if (!row_known_[call]) {
    std::fill_n(row, row_words_, 0);
    for (CallId rival = 0; rival < machine_.calls(); ++rival) {
      const bool fits = pair_is_witness(machine_, start_, call, rival);
      row[rival / 64] |= static_cast<std::uint64_t>(fits) << (rival % 64);
    }
    row_known_[call] = true;
  }
  return row;
}

void TeamSearch::open(CallId first, CallId least, Meter& meter) {
  Level& level = levels_[1];
  level.symmetries = levels_[0].symmetries;
  std::erase_if(level.symmetries, [&](const CallId* to) { return to[first] != first; });
  level.sizes = {1, 0};
  level.candidates[0].clear();
  level.candidates[1].clear();
  const std::uint64_t* rivals = rivals_of(first);
  for (CallId call = least; call < machine_.calls(); ++call) {
    if (start_orbits_[call] < least) continue;
    level.candidates[0].push_back({call, call});
    if (has(rivals, call)) level.candidates[1].push_back({call, call});
  }
  meter.charge(5 * machine_.calls());
  mark_orbits(level.symmetries, level.candidates[1]);
  choice_.assign(1, {first, 0});
}

// The crowd and the rival play different parts, so the rival may be in any orbit.
std::optional<CallId> TeamSearch::find_infinite(StateId start, CallId crowd, Meter& meter) {
  enter(start);
  open(crowd, 0, meter);
  const std::size_t limit = meter.limits().memory() / 1024;
  for (const auto& [rival, orbit] : levels_[1].candidates[1]) {
    if (rival != orbit) continue;
    const Crowd largest = crowds_.largest(start, crowd, rival, limit, meter);
    if (largest.cut_short) throw TooLarge("the test for ∞ does not fit in memory");
    if (largest.size != kInfinite) continue;
    if (outcomes_.condition() != Condition::Budget ||
        outcomes_.budget().allows_any_crowd(start, crowd, rival, meter))
      return rival;
  }
  return std::nullopt;
}

std::optional<std::vector<Member>> TeamSearch::find(Cube cube, Count processes, Meter& meter) {
  enter(cube.start);
  open(cube.first, cube.first, meter);
  cube_ = cube;
  // Unlimited room counts as `enough`, so no more may be wanted. To refute fewer refutes more.
  wanted_ = std::min<Count>(processes, 1U << 30);
  const auto enough = static_cast<std::uint32_t>(std::min<Count>(processes, 1U << 30));
  Level& level = levels_[1];
  std::uint32_t dealt = 0;
  for (const auto& [rival, orbit] : level.candidates[1]) {
    if (rival != orbit || dealt++ % cube.slices != cube.slice) continue;
    const std::array<CallId, 2> first{cube.first, rival};
    for (std::uint32_t team = 0; team < 2; ++team) {
      const std::uint64_t* fits = rivals_of(first[1 - team]);
      possible_[team].clear();
      for (const Candidate& candidate : level.candidates[team]) {
        if (has(fits, candidate.call)) possible_[team].push_back(candidate.call);
      }
      rooms_[team].reset(possible_[team], enough);
      level.runs[team] = {start_, machine_.next(start_, first[1 - team])};
    }
    level.runs[0] = rooms_[0].after(level.runs[0], cube.first);
    if (grow({rival, 1}, meter)) return choice_;
  }
  return std::nullopt;
}

bool TeamSearch::grow(Member member, Meter& meter) {
  choice_.push_back(member);
  if (outcomes_.condition() != Condition::Discerning &&
      outcomes_.collision(start_, choice_, wanted_, meter)) {
    choice_.pop_back();
    return false;
  }
  if (choice_.size() == wanted_) return true;
  if (choice_.size() > kMaxMembers) throw TooLarge("a choice has too many processes to search");
  if (levels_.size() == choice_.size()) levels_.emplace_back();
  const Level& parent = levels_[choice_.size() - 1];
  Level& level = levels_[choice_.size()];
  const std::uint32_t own = member.team;
  const std::uint32_t other = 1 - own;

  level.symmetries.clear();
  for (const CallId* to : parent.symmetries) {
    if (to[member.call] == member.call) level.symmetries.push_back(to);
  }
  level.sizes = parent.sizes;
  ++level.sizes[own];
  level.runs = parent.runs;
  level.runs[own] = rooms_[own].after(level.runs[own], member.call);
  level.candidates[own].clear();
  level.candidates[other].clear();
  for (const Candidate& candidate : parent.candidates[own]) {
    if (candidate.orbit >= member.call) level.candidates[own].push_back(candidate);
  }
  const std::uint64_t* rivals = rivals_of(member.call);
  for (const Candidate& candidate : parent.candidates[other]) {
    if (has(rivals, candidate.call)) level.candidates[other].push_back(candidate);
  }
  meter.charge(100 + 2 * (parent.candidates[0].size() + parent.candidates[1].size()));

  for (std::uint32_t team = 0; team < 2; ++team) {
    if (!has_room(level, meter)) {
      choice_.pop_back();
      return false;
    }
    keep_witnesses(level, team, meter);
  }
  // The smaller team grows first: each of its members meets more rivals, and so fails sooner.
  for (std::uint32_t dealt = 0; has_room(level, meter); ++dealt) {
    std::uint32_t team = level.sizes[0] < level.sizes[1] ? 0 : 1;
    if (level.candidates[team].empty()) team = 1 - team;
    const CallId call = level.candidates[team].front().call;
    const bool ours = choice_.size() > 2 || dealt % cube_.parts == cube_.part;
    if (ours && grow({call, team}, meter)) return true;
    std::erase_if(level.candidates[team], [&](const Candidate& c) { return c.orbit == call; });
  }
  choice_.pop_back();
  return false;
}

bool TeamSearch::has_room(const Level& level, Meter& meter) {
  std::size_t most = choice_.size();
  for (std::uint32_t team = 0; team < 2 && most < wanted_; ++team) {
    if (level.candidates[team].empty()) continue;
    most += rooms_[team].room(level.runs[team], level.candidates[team].front().call, meter);
  }
  return most >= wanted_;
}

// The symmetries fix the choice, so the calls of one orbit all keep it a witness or all do not.
void TeamSearch::keep_witnesses(Level& level, std::uint32_t team, Meter& meter) {
  std::vector<Candidate>& candidates = level.candidates[team];
  meter.charge(10 * candidates.size() * choice_.size());
  level.known[team].reject(machine_, start_, choice_, team, candidates);
  mark_orbits(level.symmetries, candidates);

  // From here orbit_of_ holds kNoCall for the least call of each orbit that has not passed.
  for (const Candidate& candidate : candidates) orbit_of_[candidate.orbit] = kNoCall;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const CallId call = candidates[i].call;
    if (call != candidates[i].orbit) continue;
    choice_.push_back({call, team});
    if (executions_.collide(start_, choice_, meter)) {
      level.known[team].learn(machine_, start_, choice_, executions_, candidates, i + 1);
      if (executions_.size() > 4096) meter.limits().poll();
    } else {
      orbit_of_[call] = call;
      // Only this is charged: which collisions were known depends on the thread's past.
      meter.charge(15 * executions_.size());
    }
    choice_.pop_back();
  }
  std::erase_if(candidates, [&](const Candidate& c) { return orbit_of_[c.orbit] == kNoCall; });
}

// Requires that `candidates` ascend and are a union of orbits.
void TeamSearch::mark_orbits(const Permutations& symmetries, std::vector<Candidate>& candidates) {
  assert(std::ranges::is_sorted(candidates, {}, &Candidate::call));
  for (const Candidate& candidate : candidates) orbit_of_[candidate.call] = kNoCall;
  for (Candidate& candidate : candidates) {
    if (orbit_of_[candidate.call] == kNoCall) {
      orbit_of_[candidate.call] = candidate.call;
      for (pending_.assign(1, candidate.call); !pending_.empty();) {
        const CallId call = pending_.back();
        pending_.pop_back();
        for (const CallId* to : symmetries) {
          if (orbit_of_[to[call]] != kNoCall) continue;
          orbit_of_[to[call]] = candidate.call;
          pending_.push_back(to[call]);
        }
      }
    }
    candidate.orbit = orbit_of_[candidate.call];
  }
}

}  // namespace cnum::enumerate
