// The executions of a crowd against one rival, with their counts as unknowns.
//
// Members are interchangeable, so an execution is i of the crowd, then perhaps the rival and j
// more; or it is the rival and then l of the crowd. From a state x, the closed form says that k ≥ 1
// repeats of the crowd's call a end in a(x) + (k - 1) · stride. That is true of k = 1. If `strays`
// cannot hold, then by induction on k it is true of every run that the crowd is large enough for.
// Each state in `collide` is then one that its execution really reaches, so `collide` can hold
// exactly if the witness has a collision.
#pragma once

#include "solver/symbolic/translation.hpp"
#include "solver/verify/lower/checker.hpp"
#include "solver/verify/lower/strides.hpp"

namespace cnum {

class CountedExecutions {
 public:
  // Requires find_crowd(). Adds no fact to `z3`. All three must outlive this.
  CountedExecutions(smt::Translation& z3, const Witness& witness, const Strides& strides);

  // Some execution with a member to spare ends a run, and that member's call leaves the form.
  smt::Expr strays();
  smt::Expr collide();
  // After Sat of collide().
  CountedCollision collision();

 private:
  [[nodiscard]] std::optional<Integer> crowd_to_cover() const;
  smt::Expr count();
  smt::Expr number(const Integer& value);
  Integer read(const smt::Expr& count);
  smt::Expr fewer(const smt::Expr& a, const smt::Expr& b);
  smt::Expr leaves_spare(const Integer& spare);
  smt::Exprs advanced(smt::Exprs state, const Stride& stride, const smt::Expr* times);
  smt::Exprs after_some(const smt::Exprs& state, const Stride& stride, const smt::Expr& repeats);
  smt::Exprs after_any(const smt::Exprs& state, const Stride& stride, const smt::Expr& repeats);
  smt::Expr member_is_confused();

  smt::Translation& z3_;
  const Witness& witness_;
  const Strides& strides_;
  const Group& crowd_;
  const Group& rival_;
  std::optional<Integer> size_;  // of the crowd; nothing for any size
  smt::Expr before_;             // i
  smt::Expr after_;              // j
  smt::Expr late_;               // l
  smt::Expr rival_runs_;
  smt::Exprs start_;
  smt::Exprs midway_;  // after i of the crowd
  smt::Step second_;   // the rival's, from there
  smt::Step first_;    // the rival's, from the start
  smt::Exprs crowd_first_;
  smt::Exprs rival_first_;
};

}  // namespace cnum
