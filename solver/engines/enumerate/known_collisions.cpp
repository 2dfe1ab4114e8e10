#include "solver/engines/enumerate/known_collisions.hpp"

#include <algorithm>

namespace cnum::enumerate {
namespace {

constexpr std::size_t kKept = 16;

constexpr std::array<std::uint8_t, Machine::kSmall> kIdleRow = [] {
  std::array<std::uint8_t, Machine::kSmall> row{};
  for (std::size_t state = 0; state < row.size(); ++state)
    row[state] = static_cast<std::uint8_t>(state);
  return row;
}();

}  // namespace

template <std::size_t kAfter>
void KnownCollisions::replay_on_rows(const Pair& pair, const Machine& machine,
                                     const Vacancy& vacancy, std::vector<Candidate>& candidates) {
  struct Steps {
    const std::uint8_t* newcomer;  // for call 0
    std::size_t stride;
    std::array<const std::uint8_t*, kAfter> after;

    [[nodiscard]] std::size_t end(CallId call) const {
      std::size_t state = newcomer[call * stride];
#pragma GCC unroll 4
      for (std::size_t i = 0; i != kAfter; ++i) state = after[i][state];
      return state;
    }
  };
  const auto steps = [&](const Half& half) {
    std::size_t state = vacancy.start;
    for (const std::uint32_t at : half.before) state = machine.row(vacancy.choice[at].call)[state];
    Steps made{(half.has_newcomer ? machine.row(0) : kIdleRow.data()) + state,
               half.has_newcomer ? Machine::kSmall : 0,
               {}};
#pragma GCC unroll 4
    for (std::size_t i = 0; i != kAfter; ++i) {
      made.after[i] =
          i < half.after.size() ? machine.row(vacancy.choice[half.after[i]].call) : kIdleRow.data();
    }
    return made;
  };
  keep_if(candidates, [one = steps(pair[0]), other = steps(pair[1])](CallId call) {
    return one.end(call) != other.end(call);
  });
}

void KnownCollisions::replay(const Pair& pair, Machine& machine, const Vacancy& vacancy,
                             std::vector<Candidate>& candidates, Meter& meter) {
  const std::span<const Member> choice = vacancy.choice;
  const auto team = [&](const Half& half) {
    return half.first == choice.size() ? vacancy.team : choice[half.first].team;
  };
  if (team(pair[0]) == team(pair[1])) return;
  const std::size_t after = std::max(pair[0].after.size(), pair[1].after.size());
  if (machine.small() && machine.sees_all() && !vacancy.last && after <= 4) {
    meter.charge(20 + candidates.size() * (2 + after));
    if (after == 0) return replay_on_rows<0>(pair, machine, vacancy, candidates);
    if (after <= 1) return replay_on_rows<1>(pair, machine, vacancy, candidates);
    if (after <= 2) return replay_on_rows<2>(pair, machine, vacancy, candidates);
    return replay_on_rows<4>(pair, machine, vacancy, candidates);
  }

  meter.charge(40 + candidates.size() * (6 + 4 * after));
  const auto run = [&](StateId state, const Order& order) {
    for (const std::uint32_t at : order) state = machine.next(state, choice[at].call);
    return state;
  };
  const std::array<StateId, 2> before{run(vacancy.start, pair[0].before),
                                      run(vacancy.start, pair[1].before)};
  const auto end = [&](std::size_t side, CallId call) {
    if (!pair[side].has_newcomer) return before[side];
    return run(machine.next(before[side], call), pair[side].after);
  };
  // A silent process that is in both has one view if the final states look alike.
  const auto shared = [&](std::uint32_t at) {
    return machine.silent(choice[at].call) &&
           std::ranges::count(pair[1].before, at) + std::ranges::count(pair[1].after, at) > 0;
  };
  const bool by_view = vacancy.last || !machine.sees_all();
  const bool silent_member = by_view && (std::ranges::any_of(pair[0].before, shared) ||
                                         std::ranges::any_of(pair[0].after, shared));
  const bool in_both = by_view && pair[0].has_newcomer && pair[1].has_newcomer;
  keep_if(candidates, [&](CallId call) {
    const StateId one = end(0, call);
    const StateId other = end(1, call);
    if (silent_member || (in_both && machine.silent(call)))
      return machine.seen(one) != machine.seen(other);
    return vacancy.last || one != other;
  });
}

void KnownCollisions::reject(Machine& machine, const Vacancy& vacancy,
                             std::vector<Candidate>& candidates, std::uint32_t needed,
                             Meter& meter) {
  for (std::size_t i = 0; i < size_; ++i) {
    const std::size_t before = candidates.size();
    replay(pairs_[ranks_[i]], machine, vacancy, candidates, meter);
    if (candidates.size() == before) continue;
    if (i > 0) std::swap(ranks_[i], ranks_[i - 1]);
    if (candidates.empty() || offered_by(candidates, needed) < needed) return;
  }
}

void KnownCollisions::learn(Machine& machine, const Vacancy& vacancy,
                            const std::array<Order, 2>& orders, std::vector<Candidate>& candidates,
                            Meter& meter) {
  size_ = std::min(size_ + 1, kKept);
  if (pairs_.size() < size_) {
    ranks_.push_back(pairs_.size());
    pairs_.emplace_back();
  }
  const auto end = ranks_.begin() + static_cast<std::ptrdiff_t>(size_);
  Pair& pair = pairs_[end[-1]];
  for (std::size_t side = 0; side < 2; ++side) {
    const Order& order = orders[side];
    const auto newcomer = std::ranges::find(order, vacancy.choice.size());
    Half& half = pair[side];
    half.first = order[0];
    half.has_newcomer = newcomer != order.end();
    half.before.assign(order.begin(), newcomer);
    half.after.assign(newcomer + (half.has_newcomer ? 1 : 0), order.end());
  }
  meter.charge(100);
  replay(pair, machine, vacancy, candidates, meter);
  std::rotate(end - (end - ranks_.begin() + 1) / 2, end - 1, end);
}

}  // namespace cnum::enumerate
