#include "solver/symbolic/interference.hpp"
#include "solver/symbolic/families.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cnum {
namespace {

constexpr std::size_t kMaxInterferingFamilies = 128;
// Of an operation's families, times its terms. A query has a case for each two families.
constexpr std::size_t kMaxListedTerms = 1024;

bool multiplies_words(const Spec& spec, std::size_t operation) {
  return std::ranges::any_of(
      Program(spec.terms, spec.operations[operation].next).steps, [](const Program::Step& step) {
        return step.term->kind == Kind::Multiply && step.term->domain.sort == Sort::Bits;
      });
}

// Argument lists that together stand for every call of the operation.
std::vector<smt::Exprs> any_arguments(smt::Translation& z3, std::size_t operation) {
  const smt::Exprs unknown = z3.unknowns(z3.spec().operations[operation].arguments);
  const Program program(z3.spec().terms, z3.spec().operations[operation].next);
  const std::size_t most = kMaxListedTerms / std::max<std::size_t>(program.steps.size(), 1);
  const auto families =
      call_families(z3.spec(), operation, std::min(most, kMaxInterferingFamilies));
  if (!families) return {unknown};
  std::vector<smt::Exprs> lists;
  for (const Call& family : *families) lists.push_back(family_arguments(z3, family, unknown));
  return lists;
}

smt::Expr fail_to_interfere(smt::Translation& z3, std::size_t f, std::size_t g) {
  const smt::Exprs state = z3.unknowns(z3.spec().state);
  const std::vector<smt::Exprs> of_f = any_arguments(z3, f);
  smt::Exprs cases;
  for (const smt::Exprs& b : any_arguments(z3, g)) {
    const smt::Exprs after_g = z3.apply(g, state, b).next;
    for (const smt::Exprs& a : of_f) {
      const smt::Exprs after_f = z3.apply(f, state, a).next;
      const smt::Exprs f_last = z3.apply(f, after_g, a).next;
      const smt::Exprs g_last = z3.apply(g, after_f, b).next;
      cases.emplace_back(z3.allowed(f, a) && z3.allowed(g, b) && !z3.equal(f_last, g_last) &&
                         !z3.equal(f_last, after_f) && !z3.equal(g_last, after_g));
    }
  }
  return z3.well_formed(state) && z3.any(cases);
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
      const smt::Status status = z3.refute_within(
          fail_to_interfere(z3, operations[i], operations[j]), effort,
          fmt::format("calls of {} and {} commute, or one overwrites the other",
                      spec.operations[operations[j]].name, spec.operations[operations[i]].name),
          transcript);
      if (status != smt::Status::Unsat) return status;
    }
  }
  return smt::Status::Unsat;
}

}  // namespace cnum
