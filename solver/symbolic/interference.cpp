#include "solver/symbolic/interference.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cnum {
namespace {

bool multiplies_words(const Spec& spec, std::size_t operation) {
  return std::ranges::any_of(
      Program(spec.terms, spec.operations[operation].next).steps, [](const Program::Step& step) {
        return step.term->kind == Kind::Multiply && step.term->domain.sort == Sort::Bits;
      });
}

}  // namespace

smt::Status find_non_interfering(const Spec& spec, const std::vector<std::size_t>& operations,
                                 const Limits& limits, Effort& effort,
                                 const Transcript& transcript) {
  smt::Translation z3(spec, limits);
  if (std::ranges::any_of(operations, [&](std::size_t i) { return multiplies_words(spec, i); }))
    z3.write_shifts_as_products();
  for (std::size_t i = 0; i < operations.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      z3.forget();
      const smt::Exprs state = z3.unknowns(spec.state);
      z3.add(z3.well_formed(state));
      const auto unknown_call = [&](std::size_t operation) {
        const smt::Exprs arguments = z3.unknowns(spec.operations[operation].arguments);
        z3.add(z3.allowed(operation, arguments));
        return [&z3, operation, arguments](const smt::Exprs& from) {
          return z3.apply(operation, from, arguments).next;
        };
      };
      const auto f = unknown_call(operations[i]);
      const auto g = unknown_call(operations[j]);
      const smt::Exprs f_last = f(g(state));
      const smt::Exprs g_last = g(f(state));
      const smt::Expr interfere =
          z3.equal(f_last, g_last) || z3.equal(f_last, f(state)) || z3.equal(g_last, g(state));
      const smt::Status status = z3.refute_within(
          !interfere, effort,
          fmt::format("calls of {} and {} commute, or one overwrites the other",
                      spec.operations[operations[j]].name, spec.operations[operations[i]].name),
          transcript);
      if (status != smt::Status::Unsat) return status;
    }
  }
  return smt::Status::Unsat;
}

}  // namespace cnum
