// The one representation of a spec's meaning: a graph of scalar terms with no loops, arrays or
// control flow. Equal terms are one node, and a term's operands have smaller ids than it has.
// Every term has a value on every input; what the language calls an error is a separate Fault.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "objects/integer.hpp"
#include "objects/interval.hpp"

namespace cnum {

using TermId = std::uint32_t;

// Values are Integers in all three: 0 or 1, 0..2^width-1, and any integer.
enum class Sort : std::uint8_t { Bool, Bits, Int };

// The values that a term, or one scalar of a state or of an argument list, can take.
struct Domain {
  Sort sort = Sort::Bool;
  std::uint32_t width = 1;  // 1 for Bool, 0 for Int
  Interval bounds;          // for Int

  static Domain boolean() { return {}; }
  static Domain bits(std::uint32_t width) { return {Sort::Bits, width, {}}; }
  static Domain integers(Interval bounds) { return {Sort::Int, 0, std::move(bounds)}; }

  [[nodiscard]] Interval range() const {
    return sort == Sort::Int ? bounds : Interval{0, Integer::ones(width)};
  }
  bool operator==(const Domain&) const = default;
};

enum class Kind : std::uint8_t {
  Constant,
  State,     // slot `index` of the state
  Argument,  // slot `index` of the operation's arguments
  Not,       // these four: Bool or Bits
  And,
  Or,
  Xor,
  Ite,
  Equal,
  Less,  // Int, or Bits as unsigned
  Add,   // these three: Int, or Bits with wrap-around
  Subtract,
  Multiply,
  Divide,  // these two: Int, rounding down; 0 if the divisor is 0
  Modulo,
  ShiftLeft,  // these three: Bits by an Int; an amount outside 0..width-1 shifts everything out
  ShiftRight,
  ShiftRightArithmetic,
  Extract,  // the bits from position `index` up
  Concat,   // the first operand above the second, which has `index` bits
  ToInt,    // Bits as unsigned
  ToBits,   // an Int modulo 2^width
  Narrow,   // an Int if it lies within the term's bounds, and otherwise the lower bound
  Lookup,   // the operand's entry in table `index`
};

struct Term {
  Kind kind = Kind::Constant;
  std::uint8_t arity = 0;
  bool reads_state = false;
  bool reads_arguments = false;
  std::uint32_t index = 0;
  std::array<TermId, 3> operands{};
  Domain domain;
  Integer value;  // of a Constant

  bool operator==(const Term&) const = default;
};

// Owns terms and builds new ones. Each builder folds constants and applies identities that hold on
// all inputs. References to terms stay valid as more are built.
class Terms {
 public:
  static constexpr TermId kFalse = 0;
  static constexpr TermId kTrue = 1;
  // Building more throws TooLarge.
  static constexpr std::size_t kMaxTerms = 2'000'000;

  Terms();

  const Term& operator[](TermId id) const { return terms_[id]; }
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  // The value of a Constant, else null.
  [[nodiscard]] const Integer* value(TermId id) const;
  [[nodiscard]] Interval range(TermId id) const;
  [[nodiscard]] std::uint32_t width(TermId id) const { return terms_[id].domain.width; }
  [[nodiscard]] const std::vector<std::int64_t>& table(std::uint32_t index) const {
    return tables_[index];
  }

  // Forgets the terms that were built since there were `size`. No id of them may be used again.
  void truncate(std::size_t size);

  TermId constant(const Domain& like, const Integer& value);
  TermId integer(const Integer& value) { return constant(Domain::integers({}), value); }
  TermId bits(std::uint32_t width, const Integer& value) {
    return constant(Domain::bits(width), value.low_bits(width));
  }
  // `kind` is State or Argument.
  TermId variable(Kind kind, std::size_t slot, const Domain& domain);

  TermId negate(TermId a);
  // `kind` is And, Or or Xor.
  TermId bitwise(Kind kind, TermId a, TermId b);
  TermId both(TermId a, TermId b) { return bitwise(Kind::And, a, b); }
  TermId either(TermId a, TermId b) { return bitwise(Kind::Or, a, b); }
  TermId ite(TermId condition, TermId then, TermId otherwise);
  TermId equal(TermId a, TermId b);
  TermId less(TermId a, TermId b);
  // Whether an Int lies in a bounded interval.
  TermId within(TermId a, const Interval& bounds);
  // `kind` is one of Add to Modulo.
  TermId arithmetic(Kind kind, TermId a, TermId b);
  TermId shift(Kind kind, TermId a, TermId amount);
  TermId extract(TermId a, std::uint32_t low, std::uint32_t width);
  TermId concat(TermId high, TermId low);
  TermId to_int(TermId a);
  // Bits as a two's complement Int.
  TermId to_signed(TermId a);
  TermId to_bits(TermId a, std::uint32_t width);
  TermId narrow(TermId a, const Interval& bounds);
  // `position` ranges over the positions of `table`.
  TermId lookup(std::vector<std::int64_t> table, TermId position);

 private:
  TermId make(Kind kind, Domain domain, std::initializer_list<TermId> operands,
              std::uint32_t index = 0);
  TermId intern(Term term);

  std::deque<Term> terms_;
  std::unordered_multimap<std::size_t, TermId> by_hash_;
  std::vector<std::vector<std::int64_t>> tables_;
};

// The meaning of every Kind but State and Argument, given its operands' values.
Integer compute(const Terms& terms, const Term& term, const Integer& a, const Integer& b,
                const Integer& c);

// The terms that some roots need, operands first: the form in which every pass walks the graph.
struct Program {
  struct Step {
    const Term* term;
    std::array<std::uint32_t, 3> operands;  // positions in `steps`
  };

  Program(const Terms& terms, std::span<const TermId> roots);

  std::vector<Step> steps;
  std::vector<std::uint32_t> results;  // the position of each root
};

}  // namespace cnum
