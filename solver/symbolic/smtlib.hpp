// A query as a script of standard SMT-LIB 2, for another solver.
#pragma once

#include "solver/symbolic/prover.hpp"

namespace cnum::smt {

std::string smtlib(const Exprs& facts, const Expr& counterexample, const std::string& claim,
                   bool bit_vectors_only);

}  // namespace cnum::smt
