// A type as the search sees it: numbered states and calls, and a lookup for each step.
#pragma once

#include <cassert>
#include <cstdint>
#include <vector>

#include "solver/analysis/table.hpp"
#include "solver/engines/engine.hpp"

namespace cnum::enumerate {

using CallId = std::uint32_t;

// One process of a choice.
struct Member {
  CallId call = 0;
  std::uint32_t team = 0;

  bool operator==(const Member&) const = default;
};

// A machine that is written out in full may be shared by threads. One that learns its states as
// they are met may not.
class Machine {
 public:
  static constexpr std::size_t kSmall = 256;

  virtual ~Machine() = default;

  [[nodiscard]] std::size_t calls() const { return calls_; }
  [[nodiscard]] std::size_t states() const { return seen_.size(); }
  // Whether the call's response is the same in every state.
  [[nodiscard]] bool silent(CallId call) const { return silent_[call] != 0; }

  StateId next(StateId state, CallId call) {
    const StateId known = next_[state * calls_ + call];
    return known != kNoState ? known : learn(state, call);
  }
  // Equal numbers mean equal responses of that call. Requires an earlier next(state, call).
  [[nodiscard]] std::uint32_t response(StateId state, CallId call) const {
    assert(next_[state * calls_ + call] != kNoState);
    return silent(call) ? 0 : response_[state * calls_ + call];
  }
  // What a view shows of a final state, as a number below states().
  [[nodiscard]] std::uint32_t seen(StateId state) const { return seen_[state]; }
  // Whether no two of the states so far look alike.
  [[nodiscard]] bool sees_all() const { return sees_all_; }

  // A small machine is written out in full, has at most kSmall states, and has rows.
  [[nodiscard]] bool small() const { return !rows_.empty(); }
  // The next state of each. The rows follow each other, kSmall apart.
  [[nodiscard]] const std::uint8_t* row(CallId call) const { return &rows_[call * kSmall]; }

 protected:
  explicit Machine(std::vector<std::uint8_t> silent);

  StateId add_state(std::uint32_t seen);
  StateId record(StateId state, CallId call, StateId next, std::uint32_t response);
  void reserve(std::size_t states);
  // Requires that every step is recorded.
  void make_rows();
  [[nodiscard]] std::size_t bytes_per_state() const;

  // Works out a step that was not recorded, and records it.
  virtual StateId learn(StateId state, CallId call) = 0;

 private:
  std::size_t calls_;
  std::vector<std::uint8_t> silent_;
  bool responds_;
  std::vector<StateId> next_;
  std::vector<std::uint32_t> response_;
  std::vector<std::uint32_t> seen_;
  bool sees_all_ = true;
  std::vector<std::uint8_t> rows_;
};

// States and calls are numbered as in the table.
class TableMachine final : public Machine {
 public:
  TableMachine(const Table& table, const Partition& seen, Meter& meter);

 private:
  StateId learn(StateId state, CallId call) override;
};

// Runs some calls of a spec of any size.
class EvaluatingMachine final : public Machine {
 public:
  EvaluatingMachine(const Problem& problem, std::vector<Call> calls);

  StateId add(const State& state);
  [[nodiscard]] const Call& call(CallId id) const { return listed_[id]; }
  // About what one new step costs a Meter.
  [[nodiscard]] std::size_t step_cost() const { return step_cost_; }

 private:
  using Numbers = std::unordered_map<std::vector<Integer>, std::uint32_t, IntegersHash>;

  StateId learn(StateId state, CallId call) override;
  Numbers::iterator number(Numbers& numbers, const std::vector<Integer>& value);

  const Problem& problem_;
  std::vector<Call> listed_;
  Evaluator evaluator_;
  Numbers state_numbers_;
  Numbers response_numbers_;
  Numbers sight_numbers_;
  std::vector<const State*> values_;
  std::size_t bytes_ = 0;
  std::size_t step_cost_ = 0;
};

// For each call, whether its operation is evidently silent.
std::vector<std::uint8_t> evident_silence(const Spec& spec, const std::vector<Call>& calls);

}  // namespace cnum::enumerate
