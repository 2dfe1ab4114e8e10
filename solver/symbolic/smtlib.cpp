// SMT-LIB 2.6 has no conversions between bit-vectors and integers, and solvers and their versions
// name their own differently. So both are found by their kind, and spelled out bit by bit.
#include "solver/symbolic/smtlib.hpp"

#include <unordered_map>

#include "objects/integer.hpp"

namespace cnum::smt {
namespace {

class Standardizer {
 public:
  // Definitions of the words that stand for converted integers. Each has exactly one solution.
  Exprs definitions;

  // Terms may be deeper than the stack, so it keeps its own.
  Expr rewrite(const Expr& root) {
    for (Exprs pending{root}; !pending.empty();) {
      const Expr term = pending.back();
      const std::size_t waiting = pending.size();
      z3::expr_vector operands(term.ctx());
      for (unsigned i = 0; i < term.num_args(); ++i) {
        const auto known = done_.find(term.arg(i).id());
        known == done_.end() ? pending.push_back(term.arg(i)) : operands.push_back(known->second);
      }
      if (pending.size() > waiting) continue;
      if (!done_.contains(term.id())) done_.emplace(term.id(), rebuilt(term, operands));
      pending.pop_back();
    }
    return done_.at(root.id());
  }

 private:
  static Expr value_of(const Expr& word) {
    z3::context& context = word.ctx();
    z3::expr_vector digits(context);
    digits.push_back(context.int_val(0));
    for (unsigned i = 0; i < word.get_sort().bv_size(); ++i)
      digits.push_back(
          z3::ite(word.extract(i, i) == 1, power_of_two(context, i), context.int_val(0)));
    return z3::sum(digits);
  }

  static Expr power_of_two(z3::context& context, unsigned exponent) {
    return context.int_val(Integer::power_of_two(exponent).decimal().c_str());
  }

  Expr rebuilt(const Expr& term, const z3::expr_vector& operands) {
    if (operands.empty()) return term;
    const Z3_decl_kind kind = term.decl().decl_kind();
    if (kind == Z3_OP_BV2INT) return value_of(operands[0]);
    if (kind != Z3_OP_INT2BV) return term.decl()(operands);
    const unsigned width = term.get_sort().bv_size();
    Expr word = term.ctx().bv_const(("word" + std::to_string(definitions.size())).c_str(), width);
    definitions.emplace_back(value_of(word) ==
                             z3::mod(operands[0], power_of_two(term.ctx(), width)));
    return word;
  }

  std::unordered_map<unsigned, Expr> done_;
};

}  // namespace

std::string smtlib(const Exprs& facts, const Expr& counterexample, const std::string& claim,
                   bool bit_vectors_only) {
  Standardizer standard;
  const auto written = [&](const Expr& term) {
    return bit_vectors_only ? term : standard.rewrite(term);
  };
  Exprs all;
  for (const Expr& fact : facts) all.push_back(written(fact));
  const Expr last = written(counterexample);
  all.insert(all.end(), standard.definitions.begin(), standard.definitions.end());
  const std::vector<Z3_ast> handles(all.begin(), all.end());
  return Z3_benchmark_to_smtlib_string(last.ctx(), claim.c_str(),
                                       bit_vectors_only ? "QF_BV" : "ALL", "unknown", "",
                                       static_cast<unsigned>(handles.size()), handles.data(), last);
}

}  // namespace cnum::smt
