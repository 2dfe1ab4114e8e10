// Widening (Cousot and Cousot): a bound that is still moving after a few steps is dropped.
#include "solver/engines/smt/invariant.hpp"

#include "objects/evaluator.hpp"
#include "solver/verify/lower/wide.hpp"

namespace cnum::smt {
namespace {

constexpr std::size_t kEarly = 4;
constexpr std::size_t kLate = 8;

void include(Invariant::Box& box, const State& state, bool late) {
  for (std::size_t slot = 0; slot < state.size(); ++slot) {
    const Interval point{state[slot], state[slot]};
    if (box.size() == slot) box.push_back(point);
    Interval wider = hull(box[slot], point);
    if (late && wider.low != box[slot].low) wider.low.reset();
    if (late && wider.high != box[slot].high) wider.high.reset();
    box[slot] = wider;
  }
}

}  // namespace

bool find_invariant(const Spec& spec, Witness& witness, const Limits& limits) {
  Evaluator evaluator(spec);
  const Call& crowd = witness.groups[0].call;
  Invariant invariant;
  for (const std::size_t most : {kEarly, kLate}) {
    State before = witness.start;
    for (std::size_t i = 0; i < most; ++i) {
      if (i > 0) include(invariant.before_rival, before, most == kLate);
      State after = evaluator.apply(before, witness.groups[1].call).next;
      for (std::size_t j = 0; j < most; ++j) {
        include(i > 0 ? invariant.after_rival : invariant.rival_first, after, most == kLate);
        after = evaluator.apply(after, crowd).next;
      }
      before = evaluator.apply(before, crowd).next;
    }
  }
  witness.invariant = std::move(invariant);
  return check_by_invariant(spec, witness, limits).has_value();
}

}  // namespace cnum::smt
