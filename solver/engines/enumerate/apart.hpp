// The executions of a choice that gains and loses members at its end.
//
// A choice is apart if no two executions that different teams start end in one state. Every smaller
// part of a witness is apart, or a process that it leaves out would run next with one view in both.
// So all but the last member of a witness can be found with no regard to views.
//
// Equal members in a row are counted, and the counts of an execution are a number in mixed radix
// whose highest digit is the newest. A new member therefore only appends to what is listed.
#pragma once

#include "solver/engines/enumerate/executions.hpp"

namespace cnum::enumerate {

class ApartChoice {
 public:
  explicit ApartChoice(Machine& machine) : machine_(machine) {}

  // Makes the choice empty.
  void reset(StateId start);
  // Adds the member if the choice stays apart. Throws TooLarge if the executions do not fit; after
  // any exception it must be reset.
  bool push(Member member, Meter& meter);
  void pop();
  // The most processes that can call `crowd` against one rival and stay apart, or kInfinite.
  // Requires that every step is recorded, and makes the choice empty.
  Count largest_crowd(StateId start, CallId crowd, CallId rival, Meter& meter);

  // The final states of the executions that a team starts.
  [[nodiscard]] const std::vector<StateId>& reached(std::uint32_t team) const {
    return reached_[team];
  }
  [[nodiscard]] std::size_t members() const {
    return runs_.empty() ? 0 : runs_.back().position + runs_.back().count;
  }
  // After a push that failed: two executions that end alike, with that member in the last position.
  [[nodiscard]] const std::array<Order, 2>& meeting() const { return meeting_; }

 private:
  static constexpr std::uint32_t kNeither = 2;

  struct Run {
    Member member;
    std::uint32_t position = 0;  // of its first member
    std::uint32_t stride = 0;
    std::uint32_t count = 0;
    std::uint32_t ran = 0;
  };
  // Stands for all executions with its counts and final state. Entry 0 is the empty one.
  struct Entry {
    StateId state;
    std::uint32_t parent;
    std::uint32_t run;
    std::uint32_t team;
  };
  struct Mark {
    std::uint64_t stamp = 0;  // of the counts that last reached the state
    std::uint32_t team = kNeither;
    std::uint32_t entry = 0;  // the first that reached it
  };

  // Lists the executions in which all members of the newest run take part.
  template <typename Next>
  bool list(Next next, Meter& meter);
  void trace(const Entry& last);

  Machine& machine_;
  std::vector<Run> runs_;
  std::vector<Entry> entries_;  // the first size_ count
  std::uint32_t size_ = 0;
  std::vector<std::uint32_t> first_entry_;  // for each number of counts, and one past the last
  std::vector<Mark> marks_;
  std::array<std::vector<StateId>, 2> reached_;
  std::uint64_t stamp_ = 0;
  std::array<Order, 2> meeting_;
};

}  // namespace cnum::enumerate
