// Calls that only move, flip and set cells, as functions that need no table of states.
//
// Two executions that are the same function end alike from every start. So a search over composed
// functions that finds no witness refutes all starts at once.
#pragma once

#include "solver/engines/enumerate/machine.hpp"

namespace cnum::enumerate {

// Where a cell's new value comes from: 2i is old cell i, 2i + 1 is its complement, and a negative
// wire is a constant. 0 is -1 and 1 is -2, so that ^ 1 complements any wire that holds a bit.
using Wire = std::int32_t;
// A wire for each cell.
using Wiring = std::vector<Wire>;

struct WiringHash {
  std::size_t operator()(const Wiring& wiring) const;
};

// Writes into `both` the function that runs `first` and then `second`. All have one size.
void compose(const Wiring& first, const Wiring& second, Wiring& both);

struct WiredCalls {
  std::vector<Wiring> wirings;  // those that keep the most cells come first; equal ones adjoin
  std::vector<std::uint8_t> silent;
};

// Every call that may be in a witness, if they are all wirings and are few beside the states.
std::optional<WiredCalls> find_wirings(const Spec& spec, Meter& meter);

// The machine whose states are composed wirings. State 0 is the identity. A call that responds is
// taken to return the whole state, so responses count as equal only after equal functions.
class FunctionMachine final : public Machine {
 public:
  FunctionMachine(const WiredCalls& calls, const Limits& limits);

 private:
  StateId learn(StateId state, CallId call) override;
  StateId add(const Wiring& function);

  const WiredCalls& wired_;
  const Limits& limits_;
  std::unordered_map<Wiring, StateId, WiringHash> numbers_;
  std::vector<const Wiring*> functions_;
  Wiring composed_;
};

}  // namespace cnum::enumerate
