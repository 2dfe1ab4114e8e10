#include "solver/engines/enumerate/apart.hpp"

#include <algorithm>
#include <utility>

namespace cnum::enumerate {
namespace {

constexpr std::size_t kMostListed = std::size_t{1} << 22;
constexpr std::size_t kStepsBetweenCharges = 4096;

}  // namespace

void ApartChoice::reset(StateId start) {
  for (std::vector<StateId>& states : reached_) {
    for (const StateId state : states) marks_[state].team = kNeither;
    states.clear();
  }
  runs_.clear();
  if (entries_.empty()) entries_.emplace_back();
  entries_[0] = {start, 0, 0, kNeither};
  size_ = 1;
  first_entry_.resize(2);
  first_entry_[1] = 1;
}

bool ApartChoice::push(Member member, Meter& meter) {
  if (runs_.empty() || runs_.back().member != member) {
    runs_.push_back({member, static_cast<std::uint32_t>(members()),
                     static_cast<std::uint32_t>(first_entry_.size() - 1)});
  }
  ++runs_.back().count;
  bool apart = false;
  if (machine_.small()) {
    marks_.resize(machine_.states());
    apart = list(
        [&](CallId call) { return [row = machine_.row(call)](StateId at) { return row[at]; }; },
        meter);
  } else {
    const auto step = [&](CallId call) {
      return [this, call](StateId state) {
        const StateId next = machine_.next(state, call);
        if (next >= marks_.size()) marks_.resize(machine_.states());
        return next;
      };
    };
    apart = list(step, meter);
  }
  if (!apart) pop();
  return apart;
}

template <typename Next>
bool ApartChoice::list(Next next, Meter& meter) {
  for (Run& run : runs_) run.ran = 0;
  runs_.back().ran = runs_.back().count;
  const auto runs = static_cast<std::uint32_t>(runs_.size());
  std::size_t steps = 0;
  for (std::uint32_t left = runs_.back().stride; left > 0; --left) {
    const std::size_t counts = first_entry_.size() - 1;
    const std::uint64_t stamp = ++stamp_;
    // Of equal executions this keeps the one with the newest member latest, the cheapest to replay.
    for (std::uint32_t run = runs; run-- > 0;) {
      if (runs_[run].ran == 0) continue;
      const Member mover = runs_[run].member;
      const auto step = next(mover.call);
      const std::uint32_t begin = first_entry_[counts - runs_[run].stride];
      const std::uint32_t end = first_entry_[counts - runs_[run].stride + 1];
      if (size_ + (end - begin) > entries_.size()) entries_.resize(2 * std::size_t{size_});
      steps += 1 + end - begin;
      Entry* const entries = entries_.data();
      std::uint32_t size = size_;
      for (std::uint32_t parent = begin; parent < end; ++parent) {
        const Entry entry{step(entries[parent].state), parent, run,
                          parent == 0 ? mover.team : entries[parent].team};
        Mark& mark = marks_[entry.state];
        if (mark.team != entry.team) {
          if (mark.team != kNeither) {
            trace(entry);
            meter.charge(100 + 3 * steps);
            return false;
          }
          mark.team = entry.team;
          mark.entry = size;
          reached_[entry.team].push_back(entry.state);
        }
        entries[size] = entry;
        size += mark.stamp != stamp ? 1 : 0;
        mark.stamp = stamp;
      }
      size_ = size;
    }
    first_entry_.push_back(size_);
    for (std::uint32_t run = 0; run + 1 < runs; ++run) {
      if (runs_[run].ran++ < runs_[run].count) break;
      runs_[run].ran = 0;
    }
    if (steps > kStepsBetweenCharges) {
      meter.charge(3 * std::exchange(steps, 0));
      if (size_ > std::min(kMostListed, meter.limits().memory() / 16 / sizeof(Entry)))
        throw TooLarge("a choice has too many executions to list");
    }
  }
  meter.charge(20 + 3 * steps);
  return true;
}

void ApartChoice::pop() {
  Run& run = runs_.back();
  first_entry_.resize(std::size_t{run.count} * run.stride + 1);
  size_ = first_entry_.back();
  if (--run.count == 0) runs_.pop_back();
  for (std::vector<StateId>& states : reached_) {
    for (; !states.empty() && marks_[states.back()].entry >= size_; states.pop_back())
      marks_[states.back()].team = kNeither;
  }
}

// Each member adds the images of the states that the one before added. The crowd's own run may
// still be followed by the rival, so it is followed by itself until it repeats a state.
Count ApartChoice::largest_crowd(StateId start, CallId crowd, CallId rival, Meter& meter) {
  reset(start);
  marks_.resize(machine_.states());
  const auto reach = [&](std::uint32_t team, StateId state) {
    if (marks_[state].team == kNeither) {
      marks_[state].team = team;
      reached_[team].push_back(state);
    }
    return marks_[state].team == team;
  };
  reach(1, machine_.next(start, rival));
  std::array<std::size_t, 2> followed{};
  const std::uint64_t ran_alone = ++stamp_;
  StateId alone = start;
  Count size = 0;
  for (bool apart = true; apart; size += apart ? 1 : 0) {
    const std::array<std::size_t, 2> known{reached_[0].size(), reached_[1].size()};
    meter.charge(20 + 4 * (known[0] - followed[0] + known[1] - followed[1]));
    for (std::uint32_t team = 0; team < 2; ++team) {
      for (std::size_t& at = followed[team]; at < known[team] && apart; ++at)
        apart = reach(team, machine_.next(reached_[team][at], crowd));
    }
    alone = machine_.next(alone, crowd);
    apart = apart && reach(0, alone) && reach(0, machine_.next(alone, rival));
    if (std::exchange(marks_[alone].stamp, ran_alone) == ran_alone && apart &&
        known == std::array{reached_[0].size(), reached_[1].size()}) {
      size = kInfinite;
      break;
    }
  }
  reset(start);
  return size;
}

// The members of a run are alike, so they may take their turns in any order.
void ApartChoice::trace(const Entry& last) {
  for (const Entry* end : {&last, &std::as_const(entries_)[marks_[last.state].entry]}) {
    Order& order = meeting_[end->team];
    order.clear();
    for (Run& run : runs_) run.ran = 0;
    for (const Entry* at = end; at != entries_.data(); at = &entries_[at->parent])
      order.push_back(runs_[at->run].position + runs_[at->run].ran++);
    std::ranges::reverse(order);
  }
}

}  // namespace cnum::enumerate
