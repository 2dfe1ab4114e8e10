#include "solver/engines/enumerate/executions.hpp"

#include <algorithm>

namespace cnum::enumerate {
namespace {

constexpr std::size_t kMaxEntries = std::size_t{1} << 22;
constexpr const char* kTooMany = "a choice has too many executions to list";

bool alike(const Member& a, const Member& b) { return a.call == b.call && a.team == b.team; }

}  // namespace

bool Executions::collide(StateId start, std::span<const Member> choice, Meter& meter) {
  groups_.clear();
  for (const Member& member : choice) {
    auto group =
        std::ranges::find_if(groups_, [&](const Counted& g) { return alike(g.member, member); });
    if (group == groups_.end()) group = groups_.insert(group, {member});
    ++group->count;
  }
  std::size_t count_vectors = 1;
  for (Counted& group : groups_) {
    group.stride = count_vectors;
    count_vectors *= group.count + 1;
    if (count_vectors > kMaxEntries) throw TooLarge(kTooMany);
  }
  token_numbers_.clear();
  window_ = 0;
  do {
    if (collide_in_window(start, count_vectors, meter.limits())) return true;
  } while (64 * ++window_ < groups_.size() + token_numbers_.size());
  return false;
}

bool Executions::collide_in_window(StateId start, std::size_t count_vectors, const Limits& limits) {
  entries_.assign(1, {0, start, 0, 0, 0});
  first_entry_.assign({0, 1});
  for (Counted& group : groups_) group.ran = 0;
  const std::uint64_t pass = ++stamp_;
  std::size_t next_look = 1 << 14;

  for (std::size_t counts = 1; counts < count_vectors; ++counts) {
    for (Counted& group : groups_) {
      if (group.ran++ < group.count) break;
      group.ran = 0;
    }
    ++stamp_;
    for (std::uint32_t group = 0; group < groups_.size(); ++group) {
      if (groups_[group].ran > 0) extend(counts - groups_[group].stride, group);
    }
    const auto end = static_cast<std::uint32_t>(entries_.size());
    for (colliding_ = first_entry_.back(); colliding_ < end; ++colliding_) {
      const Entry& entry = entries_[colliding_];
      Sighting& sighting = sightings_[machine_.seen(entry.state)];
      if (sighting.stamp != pass) sighting = {pass, {}};
      if ((sighting.tokens[1 - entry.team] & entry.tokens) != 0) return true;
      sighting.tokens[entry.team] |= entry.tokens;
    }
    first_entry_.push_back(end);
    if (end > next_look) {
      limits.poll();
      if (end > std::min(kMaxEntries, limits.memory() / 8 / sizeof(Entry)))
        throw TooLarge(kTooMany);
      next_look = end + (1 << 14);
    }
  }
  return false;
}

void Executions::extend(std::size_t from_counts, std::uint32_t group) {
  const Member mover = groups_[group].member;
  const bool silent = machine_.silent(mover.call);
  const std::uint64_t silent_token = window_ == 0 ? std::uint64_t{1} << group : 0;
  const std::uint32_t end = first_entry_[from_counts + 1];
  for (std::uint32_t parent = first_entry_[from_counts]; parent < end; ++parent) {
    const Entry from = entries_[parent];
    const StateId state = machine_.next(from.state, mover.call);
    if (state >= marks_.size()) {
      marks_.resize(machine_.states());
      sightings_.resize(machine_.states());
    }
    const std::uint32_t team = parent == 0 ? mover.team : from.team;
    const std::uint64_t tokens = from.tokens | (silent ? silent_token : token(group, from.state));
    Mark& mark = marks_[state];
    if (mark.stamp[team] == stamp_) {
      entries_[mark.entry[team]].tokens |= tokens;
    } else {
      mark.stamp[team] = stamp_;
      mark.entry[team] = static_cast<std::uint32_t>(entries_.size());
      entries_.push_back({tokens, state, parent, team, group});
    }
  }
}

// The first numbers are those of the silent groups.
std::uint64_t Executions::token(std::uint32_t group, StateId state) {
  const std::uint32_t number =
      token_numbers_.insert({group, machine_.response(state, groups_[group].member.call), 0},
                            static_cast<std::uint32_t>(groups_.size() + token_numbers_.size()));
  return number / 64 == window_ ? std::uint64_t{1} << (number % 64) : 0;
}

void Executions::trace(std::span<const Member> choice, std::array<Order, 2>& orders) const {
  const Entry& last = entries_[colliding_];
  std::uint32_t other = 1;
  while (entries_[other].team == last.team || (entries_[other].tokens & last.tokens) == 0 ||
         machine_.seen(entries_[other].state) != machine_.seen(last.state)) {
    ++other;
  }
  for (const std::uint32_t end : {colliding_, other}) {
    Order& order = orders[entries_[end].team];
    order.clear();
    for (std::uint32_t at = end; at != 0; at = entries_[at].parent) {
      order.push_back(entries_[at].group);
    }
    std::ranges::reverse(order);
    // The members of a group run in the order of their positions.
    std::array<std::uint32_t, 32> unused{};
    for (std::uint32_t& step : order) {
      std::uint32_t& position = unused[step];
      while (!alike(choice[position], groups_[step].member)) ++position;
      step = position++;
    }
  }
}

}  // namespace cnum::enumerate
