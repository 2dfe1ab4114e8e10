#include "objects/evaluator.hpp"

#include <fmt/format.h>

#include <cassert>

namespace cnum {

std::vector<TermId> transition_roots(const Operation& operation) {
  std::vector<TermId> roots = operation.next;
  roots.insert(roots.end(), operation.response.begin(), operation.response.end());
  for (const Fault& fault : operation.faults) roots.push_back(fault.when);
  return roots;
}

Evaluator::Evaluator(const Spec& spec)
    : spec_(spec),
      transitions_(spec.operations.size()),
      guards_(spec.operations.size()),
      well_formed_(spec.terms, {&spec.well_formed, 1}) {}

Evaluator Evaluator::ignoring_faults(const Spec& spec) {
  Evaluator evaluator(spec);
  evaluator.ignores_faults_ = true;
  return evaluator;
}

void Evaluator::run(const Program& program, const State& state,
                    const std::vector<Integer>& arguments) {
  if (values_.size() < program.steps.size()) values_.resize(program.steps.size());
  auto value = values_.begin();
  for (const auto& [term, operands] : program.steps) {
    if (term->kind == Kind::State) {
      *value++ = state[term->index];
    } else if (term->kind == Kind::Argument) {
      *value++ = arguments[term->index];
    } else {
      *value++ = compute(spec_.terms, *term, values_[operands[0]], values_[operands[1]],
                         values_[operands[2]]);
    }
  }
}

bool Evaluator::holds(const Program& program, const State& state,
                      const std::vector<Integer>& arguments) {
  run(program, state, arguments);
  return !values_[program.results[0]].is_zero();
}

Transition Evaluator::apply(const State& state, const Call& call) {
  const Operation& operation = spec_.operations[call.operation];
  assert(spec_.state.contains(state) && operation.arguments.contains(call.arguments));
  std::optional<Program>& program = transitions_[call.operation];
  if (!program) program.emplace(spec_.terms, transition_roots(operation));
  run(*program, state, call.arguments);

  Transition transition{State(operation.next.size()), Response(operation.response.size())};
  auto result = program->results.begin();
  for (Integer& value : transition.next) value = values_[*result++];
  for (Integer& value : transition.response) value = values_[*result++];
  assert(spec_.state.contains(transition.next));
  for (const Fault& fault : operation.faults) {
    if (values_[*result++].is_zero() || ignores_faults_) continue;
    throw FaultMet(
        spec_.source, fault.where,
        fmt::format("{}, when {} runs from {}", fault.cause, spec_.text(call), spec_.text(state)));
  }
  return transition;
}

bool Evaluator::allowed(const Call& call) {
  if (call.operation >= spec_.operations.size()) return false;
  const Operation& operation = spec_.operations[call.operation];
  if (!operation.arguments.contains(call.arguments)) return false;
  if (operation.allowed == Terms::kTrue) return true;
  std::optional<Program>& program = guards_[call.operation];
  if (!program) program.emplace(spec_.terms, std::span(&operation.allowed, 1));
  return holds(*program, {}, call.arguments);
}

bool Evaluator::well_formed(const State& state) {
  return spec_.state.contains(state) && holds(well_formed_, state, {});
}

bool Evaluator::initial(const State& state) {
  if (!well_formed(state)) return false;
  for (std::size_t slot = 0; slot < state.size(); ++slot) {
    if (spec_.initial[slot] && *spec_.initial[slot] != state[slot]) return false;
  }
  return true;
}

}  // namespace cnum
