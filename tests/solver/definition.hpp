// The literal definitions, over every permutation, for types small enough to list.
// It is the oracle of the solver's tests and uses nothing from solver/ but the Witness struct.
#pragma once

#include <vector>

#include "objects/spec.hpp"
#include "solver/claims/witness.hpp"

namespace cnum::test {

// Every state that counts and every allowed call, by the reference evaluator.
struct PlainType {
  explicit PlainType(const Spec& spec);

  std::vector<State> states;
  std::vector<Call> calls;
  std::vector<std::vector<int>> next;      // [call][state]
  std::vector<std::vector<int>> response;  // [call][state], numbered
  std::vector<int> whole;                  // [state]: the state itself
  std::vector<int> read;                   // [state]: what all read-only calls return, numbered
};

struct Process {
  int team;
  int call;
};

// `seen` is PlainType::whole or PlainType::read.
bool is_witness(const PlainType& type, const std::vector<int>& seen, int start,
                const std::vector<Process>& processes);
// Requires finite counts.
bool is_witness(const PlainType& type, const std::vector<int>& seen, const Witness& witness);

// Each gives the largest n <= cap for which some choice meets the condition, or 1.
Count discerning(const PlainType& type, const std::vector<int>& seen, Count cap);
Count recording(const PlainType& type, const std::vector<int>& seen, Count cap);
Count within_budget(const PlainType& type, Count cap);

// [state][state]: the response budget, or `cap` if that is less.
std::vector<std::vector<Count>> budgets(const PlainType& type, Count cap);

}  // namespace cnum::test
