#include "solver/engines/enumerate/outcomes.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <tuple>

namespace cnum::enumerate {

std::optional<Orders> Outcomes::collision(StateId start, std::span<const Member> choice,
                                          Count processes, Meter& meter) {
  groups_.assign(choice.size(), {});
  sizes_ = {};
  for (std::uint32_t at = 0; at < choice.size(); ++at) {
    const auto first = std::ranges::find_if(choice, [&](const Member& member) {
      return member.call == choice[at].call && member.team == choice[at].team;
    });
    groups_[first - choice.begin()].push_back(at);
    ++sizes_[choice[at].team];
  }
  all_.assign(1, {0, start});
  by_seen_ = {};
  std::set<std::tuple<std::uint32_t, StateId, std::vector<Token>>> met;
  for (std::size_t at = 0; at < all_.size(); ++at) {
    if (all_.size() * (200 + 16 * choice.size()) > meter.limits().memory() / 4)
      throw TooLarge("a choice has too many executions to list");
    for (std::uint32_t group = 0; group < groups_.size(); ++group) {
      if (std::ranges::count(all_[at].tokens, group, &Token::first) == std::ssize(groups_[group]))
        continue;
      meter.charge(300);
      const Member mover = choice[group];
      Outcome next{at == 0 ? mover.team : all_[at].team,
                   machine_.next(all_[at].state, mover.call),
                   all_[at].tokens,
                   at,
                   {group, 0}};
      if (condition_ != Condition::Recording)
        next.last.second = machine_.response(all_[at].state, mover.call);
      next.tokens.insert(std::ranges::upper_bound(next.tokens, next.last), next.last);
      if (!met.emplace(next.team, next.state, next.tokens).second) continue;
      by_seen_[next.team][machine_.seen(next.state)].push_back(all_.size());
      all_.push_back(std::move(next));
      if (const auto other = partner(processes, meter)) return orders(all_.size() - 1, *other);
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> Outcomes::partner(Count processes, Meter& meter) {
  const Outcome& newest = all_.back();
  const std::uint32_t rivals = 1 - newest.team;
  if (condition_ == Condition::Budget) {
    for (std::size_t at = 1; at < all_.size(); ++at) {
      if (all_[at].team != rivals) continue;
      meter.charge(50);
      const Count budget = budget_.of(newest.state, all_[at].state, meter.limits());
      if (budget < processes && unaware(newest, all_[at], processes) > budget) return at;
    }
    return std::nullopt;
  }
  const bool recording = condition_ == Condition::Recording;
  const std::uint32_t seen = machine_.seen(newest.state);
  if (recording && seen == machine_.seen(all_[0].state) &&
      (newest.state != all_[0].state || sizes_[rivals] > 1))
    return 0;
  for (const std::size_t at : by_seen_[rivals][seen]) {
    meter.charge(30);
    if (recording ||
        std::ranges::find_first_of(newest.tokens, all_[at].tokens) != newest.tokens.end())
      return at;
  }
  return std::nullopt;
}

// The most that any naming of equal members gives: those with equal responses are the same
// processes, and the rest overlap as far as they can.
Count Outcomes::unaware(const Outcome& one, const Outcome& other, Count processes) const {
  std::vector<Token> same;
  std::ranges::set_intersection(one.tokens, other.tokens, std::back_inserter(same));
  Count ran = 0;
  for (std::uint32_t group = 0; group < groups_.size(); ++group) {
    ran += std::max(std::ranges::count(one.tokens, group, &Token::first),
                    std::ranges::count(other.tokens, group, &Token::first));
  }
  return same.size() + processes - ran;
}

// Names the members as unaware() does.
Orders Outcomes::orders(std::size_t one, std::size_t other) const {
  const auto steps = [&](std::size_t at) {
    std::vector<Token> tokens;
    for (; at != 0; at = all_[at].parent) tokens.insert(tokens.begin(), all_[at].last);
    return tokens;
  };
  constexpr std::uint32_t kUnnamed = std::numeric_limits<std::uint32_t>::max();
  const auto name_the_rest = [&](const std::vector<Token>& tokens, Order& order) {
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (order[i] != kUnnamed) continue;
      order[i] = *std::ranges::find_if(groups_[tokens[i].first], [&](std::uint32_t position) {
        return std::ranges::find(order, position) == order.end();
      });
    }
  };
  const std::vector<Token> first = steps(one);
  const std::vector<Token> second = steps(other);
  Orders named{Order(first.size(), kUnnamed), Order(second.size(), kUnnamed)};
  name_the_rest(first, named[0]);
  for (std::size_t i = 0; i < first.size(); ++i) {
    std::size_t j = 0;
    while (j < second.size() && (second[j] != first[i] || named[1][j] != kUnnamed)) ++j;
    if (j < second.size()) named[1][j] = named[0][i];
  }
  name_the_rest(second, named[1]);
  if (all_[one].team == 1) std::swap(named[0], named[1]);
  return named;
}

}  // namespace cnum::enumerate
