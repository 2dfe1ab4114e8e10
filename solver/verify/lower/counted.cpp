#include "solver/verify/lower/counted.hpp"

#include <algorithm>

#include "solver/verify/lower/rival.hpp"

namespace cnum {

using smt::Expr;
using smt::Exprs;
using smt::Translation;

CountedExecutions::CountedExecutions(Translation& z3, const Witness& witness,
                                     const Strides& strides)
    : z3_(z3),
      witness_(witness),
      strides_(strides),
      crowd_(witness.groups[find_crowd(z3.spec(), witness).value()]),
      rival_(witness.groups[find_rival(witness).value()]),
      size_(crowd_to_cover()),
      before_(count()),
      after_(count()),
      late_(count()),
      rival_runs_(z3.fresh_bool()),
      start_(z3.constants(z3.spec().state, witness.start)),
      midway_(after_some(start_, strides.before_rival, before_)),
      second_(z3.apply(rival_.call, midway_)),
      first_(z3.apply(rival_.call, start_)),
      crowd_first_(Translation::choose(
          rival_runs_, after_any(second_.next, strides.after_rival, after_), midway_)),
      rival_first_(after_any(first_.next, strides.rival_first, late_)) {}

// Where all slots are words, and those that move have at most w bits, the form repeats itself after
// 2^w calls. So in any execution a watched member can be brought within the first 2^w + 1 of its
// run, and the run's end within 2^w more. Two such runs need no more than 2^(w+2) members: a crowd
// of that size stands for every larger one.
std::optional<Integer> CountedExecutions::crowd_to_cover() const {
  if (crowd_.count != kInfinite) return Integer::from_size(crowd_.count);
  if (!z3_.bounded()) return std::nullopt;
  const std::vector<Domain>& slots = z3_.spec().state.slots;
  std::size_t widest = 0;
  for (const Stride* stride :
       {&strides_.before_rival, &strides_.after_rival, &strides_.rival_first}) {
    for (std::size_t i = 0; i < slots.size(); ++i) {
      if ((*stride)[i].is_zero()) continue;
      widest = std::max<std::size_t>(
          widest, slots[i].sort == Sort::Bits ? slots[i].width : slots[i].bounds.signed_width());
    }
  }
  return Integer::power_of_two(widest + 2);
}

// Never negative. As a word, it has a top bit that is 0, so that the sum of two cannot wrap.
Expr CountedExecutions::count() {
  if (!z3_.bounded()) {
    const Expr any = z3_.fresh(z3_.context().int_sort());
    return z3::ite(any < 0, number(0), any);
  }
  const auto width = static_cast<unsigned>(size_.value().bit_length());
  return z3::zext(z3_.fresh(z3_.context().bv_sort(width)), 1);
}

Expr CountedExecutions::number(const Integer& value) {
  if (!z3_.bounded()) return z3_.constant(Domain::integers({}), value);
  return z3_.constant(Domain::bits(static_cast<std::uint32_t>(size_.value().bit_length() + 1)),
                      value);
}

// Words are read as unsigned, and integers as they are.
Integer CountedExecutions::read(const Expr& count) { return z3_.read(Domain::bits(1), count); }

Expr CountedExecutions::fewer(const Expr& a, const Expr& b) {
  return z3_.bounded() ? z3::ult(a, b) : a < b;
}

// The crowd starts the one execution, and each leaves that many of it unused: 0 or 1.
Expr CountedExecutions::leaves_spare(const Integer& spare) {
  Expr starts = before_ != number(0);
  if (!size_) return starts;
  const Expr most = number(*size_ - spare);
  return starts && !fewer(most, before_ + after_) && !fewer(most, late_);
}

// Adds the stride once, or that many times. A slot that Z3 holds as a word wraps, even a bounded
// integer. That is harmless: the form only has to be proved equal to what the call does.
Exprs CountedExecutions::advanced(Exprs state, const Stride& stride, const Expr* times) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    if (stride[i].is_zero()) continue;
    // Multiplying by a word that is mostly ones costs Z3 far more than subtracting.
    const bool falls = stride[i] < 0;
    Expr step = z3_.constant(z3_.spec().state.slots[i], falls ? -stride[i] : stride[i]);
    if (times != nullptr && !step.is_bv()) {
      step = step * *times;
    } else if (times != nullptr) {
      const unsigned width = step.get_sort().bv_size();
      step = step * (times->is_bv() ? z3::zext(*times, width).extract(width - 1, 0)
                                    : z3::int2bv(width, *times));
    }
    state[i] = falls ? state[i] - step : state[i] + step;
  }
  return state;
}

// The closed form, for one repeat or more.
Exprs CountedExecutions::after_some(const Exprs& state, const Stride& stride, const Expr& repeats) {
  Stride back;
  for (const Integer& step : stride) back.push_back(-step);
  return advanced(advanced(z3_.apply(crowd_.call, state).next, back, nullptr), stride, &repeats);
}

Exprs CountedExecutions::after_any(const Exprs& state, const Stride& stride, const Expr& repeats) {
  return Translation::choose(repeats == number(0), state, after_some(state, stride, repeats));
}

Expr CountedExecutions::strays() {
  const auto leaves = [&](const Exprs& from, const Stride& stride, const Expr& repeats) {
    const Exprs state = after_some(from, stride, repeats);
    const Exprs next = z3_.apply(crowd_.call, state).next;
    return Expr(repeats != number(0) && !z3_.equal(next, advanced(state, stride, nullptr)));
  };
  const Exprs runs{leaves(start_, strides_.before_rival, before_),
                   leaves(second_.next, strides_.after_rival, after_),
                   leaves(first_.next, strides_.rival_first, late_)};
  return leaves_spare(1) && z3_.any(runs);
}

// Any member of the one execution may be any member of the other. Each has some of its own run
// ahead of it, and the one may be before the rival or after it.
Expr CountedExecutions::member_is_confused() {
  const Spec& spec = z3_.spec();
  if (spec.evidently_silent(spec.operations[crowd_.call.operation])) return late_ != number(0);
  const Expr ahead = count();
  const Expr ahead_late = count();
  const auto response = [&](const Exprs& from, const Stride& stride, const Expr& repeats) {
    return z3_.apply(crowd_.call, after_any(from, stride, repeats)).response;
  };
  const Exprs got = response(first_.next, strides_.rival_first, ahead_late);
  const Expr early = z3_.equal(response(start_, strides_.before_rival, ahead), got);
  const Expr later = z3_.equal(response(second_.next, strides_.after_rival, ahead), got);
  return fewer(ahead_late, late_) &&
         ((fewer(ahead, before_) && early) || (rival_runs_ && fewer(ahead, after_) && later));
}

Expr CountedExecutions::collide() {
  const Exprs seen = z3_.seen(witness_.sight, crowd_first_);
  const Expr alike = z3_.equal(seen, z3_.seen(witness_.sight, rival_first_));
  if (is_recording(witness_.condition)) {
    const Exprs flaws{alike, returns(z3_, witness_, crowd_first_, crowd_.team),
                      returns(z3_, witness_, rival_first_, rival_.team)};
    return leaves_spare(0) && z3_.any(flaws);
  }
  const Exprs confused{rival_runs_ && z3_.equal(first_.response, second_.response),
                       member_is_confused()};
  return leaves_spare(0) && alike && z3_.any(confused);
}

CountedCollision CountedExecutions::collision() {
  CountedCollision found{read(before_), std::nullopt, read(late_)};
  if (z3_.holds(rival_runs_)) found.after = read(after_);
  if (!is_recording(witness_.condition)) return found;
  if (z3_.holds(returns(z3_, witness_, crowd_first_, crowd_.team))) found.returns = crowd_.team;
  if (z3_.holds(returns(z3_, witness_, rival_first_, rival_.team))) found.returns = rival_.team;
  return found;
}

}  // namespace cnum
