#include "solver/driver/stretch/guesses.hpp"

#include <algorithm>

#include "solver/engines/enumerate/crowd.hpp"
#include "solver/verify/lower/listing.hpp"

namespace cnum::stretch {
namespace {

constexpr std::size_t kGuessesOfEach = 3;
constexpr std::size_t kGroupsListed = 6;
constexpr std::size_t kConfigurationsListed = 10'000;
// Of a closure: for each way to stretch, and for each of the best few.
constexpr std::size_t kShortClosure = 1 << 12;
constexpr std::size_t kLongClosure = 1 << 16;
constexpr std::size_t kRivalsTried = 2;

Effort cost_of_guess(const Spec& spec) {
  std::size_t bits = 0;
  for (const Domain& slot : spec.state.slots) bits += slot.width;
  return static_cast<Effort>(20 + spec.terms.size() / 4 + bits / 16);
}

// Whether a short listing finds no collision.
bool passes_at_first_sight(const Problem& problem, Witness witness, Effort& effort) {
  witness.sight = problem.sight;
  if (witness.groups.size() > kGroupsListed) witness = witness.shrunk_to(kGroupsListed);
  try {
    return std::holds_alternative<Accepted>(
        check_by_listing(problem.spec, witness, problem.limits, kConfigurationsListed));
  } catch (const TooLarge&) {
    effort -= kConfigurationsListed;
    return true;
  }
}

// The seed's first group is the crowd.
enumerate::Crowd crowd_of(const Problem& problem, const Witness& seed, std::size_t limit,
                          Effort& effort) {
  enumerate::EvaluatingMachine machine(problem, {seed.groups[0].call, seed.groups[1].call});
  Meter meter(problem.limits, Meter::kUnlimited);
  enumerate::Crowd crowd;
  try {
    crowd = enumerate::CrowdClosure(machine, problem.condition)
                .largest(machine.add(seed.start), 0, 1, limit, meter);
  } catch (const TooLarge&) {
    // Another way may need less memory.
  }
  meter.charge(2 * machine.states() * machine.step_cost());
  effort -= meter.spent() + cost_of_guess(problem.spec);
  return crowd;
}

}  // namespace

void Guesses::add_same_size(const Instance& from, const Witness& witness, Effort& effort) {
  const Spec& narrow = from.problem.spec;
  const Witness part =
      witness.groups.size() > kGroupsListed ? witness.shrunk_to(kGroupsListed) : witness;
  std::size_t found = 0;
  for (const Stretching& way : stretchings(narrow, target_.spec, part, from.size)) {
    target_.limits.poll();
    effort -= cost_of_guess(target_.spec) * std::ssize(part.groups);
    const std::optional<Witness> sample = stretched(narrow, target_.spec, part, way);
    if (!sample || !passes_at_first_sight(target_, *sample, effort)) continue;
    if (std::optional<Witness> guess = stretched(narrow, target_.spec, witness, way))
      ready_.push_back(std::move(*guess));
    if (++found == kGuessesOfEach) return;
  }
}

void Guesses::add_crowds(const Instance& from, const Witness& witness, const Problem& trial,
                         Effort& effort) {
  for (const Team team : {Team::A, Team::B}) {
    const Group& crowd = *std::ranges::max_element(witness.groups, {}, [&](const Group& group) {
      return group.team == team ? group.count : 0;
    });
    std::size_t rivals = 0;
    for (const Group& rival : witness.groups) {
      if (rival.team == team || rivals++ >= kRivalsTried) continue;
      add_crowd(from,
                {witness.start,
                 witness.route,
                 {{Team::A, crowd.call}, {Team::B, rival.call}},
                 std::nullopt,
                 std::nullopt,
                 target_.condition},
                trial, effort);
    }
  }
}

void Guesses::add_crowd(const Instance& from, const Witness& seed, const Problem& trial,
                        Effort& effort) {
  if (std::ranges::count(met_, seed) > 0) return;
  met_.push_back(seed);
  const Spec& narrow = from.problem.spec;
  std::vector<std::pair<Count, Stretching>> measured;
  std::size_t endless = 0;
  for (const Stretching& way : stretchings(narrow, trial.spec, seed, from.size)) {
    const std::optional<Witness> guess = stretched(narrow, trial.spec, seed, way);
    if (!guess) continue;
    const Count size = crowd_of(trial, *guess, kShortClosure, effort).size;
    // One that is far behind at this size seldom draws level at a greater.
    if (size > longest_trial_ / 2) measured.emplace_back(size, way);
    if (size != kInfinite) longest_trial_ = std::max(longest_trial_, size);
    if (size == kInfinite && ++endless == kGuessesOfEach) break;
  }
  std::ranges::stable_sort(measured, std::greater{}, &std::pair<Count, Stretching>::first);
  measured.resize(std::min(measured.size(), kGuessesOfEach));
  for (const auto& [size, way] : measured) {
    std::optional<Witness> guess = stretched(narrow, target_.spec, seed, way);
    if (!guess || size <= longest_trial_ / 2 || std::ranges::count(met_, *guess) > 0) continue;
    met_.push_back(*guess);
    to_grow_.push_back(std::move(*guess));
  }
}

Witness Guesses::grown(Witness seed, Effort& effort) const {
  seed.sight = target_.sight;
  enumerate::Crowd crowd = crowd_of(target_, seed, kShortClosure, effort);
  if (crowd.cut_short) {
    // CLOSED FORM
    crowd = crowd_of(target_, seed, kLongClosure, effort);
  }
  seed.groups[0].count = crowd.size;
  return seed;
}

std::optional<Witness> Guesses::next(Count lowest, Effort& effort) {
  while (!ready_.empty() || !to_grow_.empty()) {
    std::deque<Witness>& queue = to_grow_.empty() ? ready_ : to_grow_;
    Witness guess = std::move(queue.front());
    queue.pop_front();
    if (&queue == &to_grow_) guess = grown(std::move(guess), effort);
    if (guess.size() >= lowest) return guess;
  }
  return std::nullopt;
}

}  // namespace cnum::stretch
