// Each Kind of term in Z3. Signedness is always spelled out: Z3's own `<`, `/` and `%` on
// bit-vectors are signed, and its division by zero has another value.
#include <algorithm>

#include "solver/symbolic/translation.hpp"

namespace cnum::smt {
namespace {

constexpr std::size_t kMaxTable = 4096;

unsigned width_of(const Expr& word) { return word.get_sort().bv_size(); }

Expr resized(const Expr& value, unsigned width) {
  if (width == width_of(value)) return value;
  return width < width_of(value) ? value.extract(width - 1, 0)
                                 : z3::sext(value, width - width_of(value));
}

}  // namespace

Expr Translation::number(const Integer& value) {
  return constant(Domain::integers({value, value}), value);
}

// An Int whose value lies in the domain, at the domain's width.
Expr Translation::fit(const Expr& value, const Domain& domain) const {
  if (domain.sort != Sort::Int || !bounded_) return value;
  return resized(value, static_cast<unsigned>(domain.bounds.signed_width()));
}

std::pair<Expr, Expr> Translation::aligned(const Expr& a, const Expr& b, unsigned least) const {
  if (!bounded_) return {a, b};
  const unsigned width = std::max({width_of(a), width_of(b), least});
  return {resized(a, width), resized(b, width)};
}

Expr Translation::less(const Expr& a, const Expr& b) const {
  const auto [x, y] = aligned(a, b);
  return bounded_ ? z3::slt(x, y) : x < y;
}

Expr Translation::node(const Term& term, const Exprs& in) {
  if (term.kind >= Kind::Length)
    return containers_.apply(term, spec_.terms[term.operands[0]].domain, in);
  const bool boolean = term.domain.sort == Sort::Bool;
  const bool on_integers = spec_.terms[term.operands[0]].domain.sort == Sort::Int;
  const Expr& a = in.front();
  const Expr& b = in.back();
  switch (term.kind) {
    case Kind::Not: return boolean ? !a : ~a;
    case Kind::And: return boolean ? a && b : a & b;
    case Kind::Or: return boolean ? a || b : a | b;
    case Kind::Xor: return boolean ? a != b : a ^ b;
    case Kind::Ite: return z3::ite(a, fit(in[1], term.domain), fit(b, term.domain));
    case Kind::Equal: {
      const auto [x, y] = on_integers ? aligned(a, b) : std::pair(a, b);
      return x == y;
    }
    case Kind::Less: return on_integers ? less(a, b) : Expr(z3::ult(a, b));
    case Kind::ShiftLeft:
    case Kind::ShiftRight:
    case Kind::ShiftRightArithmetic: return shift(term, a, b);
    case Kind::Extract: return a.extract(term.index + term.domain.width - 1, term.index);
    case Kind::Concat: return z3::concat(a, b);
    case Kind::ToInt: return bounded_ ? z3::zext(a, 1) : z3::bv2int(a, false);
    case Kind::ToBits:
      return bounded_ ? resized(a, term.domain.width) : Expr(z3::int2bv(term.domain.width, a));
    case Kind::Narrow:
      return z3::ite(within(term.domain, a, term.domain.bounds), fit(a, term.domain),
                     constant(term.domain, *term.domain.bounds.low));
    case Kind::Lookup:
      if (spec_.terms.table(term.index).size() > kMaxTable)
        throw TooLarge("the table is too large for Z3");
      return lookup(term, a, 0, spec_.terms.table(term.index).size());
    default: return arithmetic(term, a, b);
  }
}

Expr Translation::arithmetic(const Term& term, const Expr& a, const Expr& b) {
  const bool divides = term.kind == Kind::Divide || term.kind == Kind::Modulo;
  if (!divides) {
    // The result fits its domain, so arithmetic modulo that width is exact.
    const Expr x = fit(a, term.domain);
    const Expr y = fit(b, term.domain);
    return term.kind == Kind::Add ? x + y : term.kind == Kind::Subtract ? x - y : x * y;
  }
  const bool plain = spec_.terms.range(term.operands[0]).non_negative() &&
                     spec_.terms.range(term.operands[1]).non_negative();
  // One more bit holds the dividend less its remainder.
  const auto [x, y] =
      aligned(a, b, bounded_ && !plain ? std::max(width_of(a), width_of(b)) + 1 : 1);
  Expr result = x;
  if (!bounded_) {
    // Z3's integer division rounds down for a positive divisor.
    const Expr quotient = z3::ite(y > 0, x / y, -x / -y);
    result = term.kind == Kind::Divide ? quotient : Expr(x - quotient * y);
  } else if (plain) {
    result = term.kind == Kind::Divide ? z3::udiv(x, y) : z3::urem(x, y);
  } else {
    const Expr remainder = z3::smod(x, y);
    result = term.kind == Kind::Divide
                 ? Expr(z3::expr(context(), Z3_mk_bvsdiv(context(), x - remainder, y)))
                 : remainder;
  }
  return fit(z3::ite(y == 0, y, result), term.domain);
}

// The amount is clamped before it is narrowed to the word's width, so that it cannot wrap.
Expr Translation::shift(const Term& term, const Expr& word, const Expr& amount) {
  const unsigned width = term.domain.width;
  Expr by = bounded_ ? resized(amount, width) : Expr(z3::int2bv(width, amount));
  const Interval inside{0, Integer(width)};
  if (!inside.contains(spec_.terms.range(term.operands[1]))) {
    by = z3::ite(within(Domain::integers({}), amount, inside), by, context().bv_val(width, width));
  }
  if (term.kind == Kind::ShiftLeft)
    return shifts_as_products_ ? word * z3::shl(context().bv_val(1, width), by) : z3::shl(word, by);
  return term.kind == Kind::ShiftRight ? z3::lshr(word, by) : z3::ashr(word, by);
}

Expr Translation::lookup(const Term& term, const Expr& position, std::size_t from, std::size_t to) {
  if (to - from == 1) return constant(term.domain, spec_.terms.table(term.index)[from]);
  const std::size_t middle = (from + to) / 2;
  const Expr below = less(position, number(Integer::from_size(middle)));
  const Expr low = lookup(term, position, from, middle);
  return z3::ite(below, low, lookup(term, position, middle, to));
}

}  // namespace cnum::smt
