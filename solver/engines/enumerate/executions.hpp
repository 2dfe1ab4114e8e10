// Runs every execution of one choice and looks for a collision.
//
// Processes with the same team and call are interchangeable, so they are counted, not told apart:
// executions with the same first team, counts and state have the same futures, and are one entry.
// A view is a token (a group and a response) beside a final state. An entry holds the tokens of all
// its executions, which loses nothing, since each token pairs with the final state by itself.
#pragma once

#include <array>
#include <span>

#include "solver/engines/enumerate/machine.hpp"
#include "solver/engines/enumerate/stamped_map.hpp"

namespace cnum::enumerate {

// Positions in a choice, in the order in which they run.
using Order = std::vector<std::uint32_t>;

class Executions {
 public:
  explicit Executions(Machine& machine) : machine_(machine) {}

  // Throws TooLarge if the entries do not fit in memory.
  bool collide(StateId start, std::span<const Member> choice, Meter& meter);
  // The entries that the last call made.
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  // After a collision: two executions with different first teams whose final states look alike.
  void trace(std::span<const Member> choice, std::array<Order, 2>& orders) const;

 private:
  struct Counted {
    Member member;
    std::uint32_t count = 0;
    std::uint32_t ran = 0;
    std::size_t stride = 0;
  };
  struct Entry {
    std::uint64_t tokens;
    StateId state;
    std::uint32_t parent;
    std::uint32_t team;
    std::uint32_t group;
  };
  struct Mark {
    std::array<std::uint64_t, 2> stamp{};  // by team: the counts for which `entry` holds
    std::array<std::uint32_t, 2> entry{};
  };
  struct Sighting {
    std::uint64_t stamp = 0;
    std::array<std::uint64_t, 2> tokens{};  // by team
  };

  bool collide_in_window(StateId start, std::size_t count_vectors, const Limits& limits);
  void extend(std::size_t from_counts, std::uint32_t group);
  std::uint64_t token(std::uint32_t group, StateId state);

  Machine& machine_;
  std::vector<Counted> groups_;
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> first_entry_;  // for each vector of counts, in mixed radix
  std::vector<Mark> marks_;
  std::vector<Sighting> sightings_;
  StampedMap token_numbers_;
  std::size_t window_ = 0;  // a pass follows tokens 64 * window_ and up, 64 at a time
  std::uint64_t stamp_ = 0;
  std::uint32_t colliding_ = 0;
};

}  // namespace cnum::enumerate
