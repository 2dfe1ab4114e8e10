// Runs a spec's operations on values of any size. This is the reference meaning of a spec.
#pragma once

#include <optional>
#include <vector>

#include "objects/spec.hpp"

namespace cnum {

struct Transition {
  State next;
  Response response;
};

// A call has met a fault.
class FaultMet : public InputError {
 public:
  FaultMet(const Source& source, Location at, std::string why)
      : InputError(source.error(at, why)), where(at), cause(std::move(why)) {}

  Location where;
  std::string cause;  // with the call and the state
};

// The roots that running an operation needs: its next state, its response, then its faults.
std::vector<TermId> transition_roots(const Operation& operation);

// Holds scratch space: use one for each thread.
class Evaluator {
 public:
  explicit Evaluator(const Spec& spec);
  // For states that need not count: a fault in one of those is none of the spec's.
  static Evaluator ignoring_faults(const Spec& spec);

  // Throws FaultMet. Requires a state and arguments of their types.
  Transition apply(const State& state, const Call& call);
  // Whether the arguments have their types and satisfy the operation's `where`.
  bool allowed(const Call& call);
  bool well_formed(const State& state);
  bool initial(const State& state);

 private:
  void run(const Program& program, const State& state, const std::vector<Integer>& arguments);
  bool holds(const Program& program, const State& state, const std::vector<Integer>& arguments);

  const Spec& spec_;
  bool ignores_faults_ = false;
  std::vector<std::optional<Program>> transitions_;
  std::vector<std::optional<Program>> guards_;
  Program well_formed_;
  std::vector<Integer> values_;
};

}  // namespace cnum
