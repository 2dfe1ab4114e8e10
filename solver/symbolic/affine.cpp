#include "solver/symbolic/affine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>

#include "objects/evaluator.hpp"
#include "solver/symbolic/families.hpp"
#include "solver/symbolic/lanes.hpp"

namespace cnum {
namespace {

constexpr std::size_t kMaxAffineBits = 256;
constexpr std::size_t kMaxLinearParts = 1024;
// Of calls of the evaluator, times the spec's terms.
constexpr std::size_t kMaxGuessingSteps = std::size_t{1} << 26;

// Column j is the image of bit j, as the ascending positions of its ones.
using Matrix = std::vector<std::vector<std::uint16_t>>;

Matrix product(const Matrix& second, const Matrix& first) {
  Matrix result(first.size());
  for (std::size_t j = 0; j < first.size(); ++j) {
    std::bitset<kMaxAffineBits> sum;
    for (const std::uint16_t k : first[j]) {
      for (const std::uint16_t i : second[k]) sum.flip(i);
    }
    for (const std::uint16_t k : first[j]) {
      for (const std::uint16_t i : second[k]) {
        if (sum[i]) result[j].push_back(i);
        sum.reset(i);
      }
    }
    std::ranges::sort(result[j]);
  }
  return result;
}

// If any power is unchanged by one more factor, every power from the number of bits on is.
bool settles(const Matrix& matrix) {
  Matrix power = matrix;
  for (std::size_t exponent = 1; exponent < matrix.size(); exponent *= 2)
    power = product(power, power);
  return product(matrix, power) == power;
}

struct Family {
  Call call;
  Matrix matrix;  // a guess
};

class AffineProof {
 public:
  AffineProof(const Spec& spec, const Lanes& bits, const Limits& limits)
      : spec_(spec), bits_(bits), limits_(limits), evaluator_(Evaluator::ignoring_faults(spec)) {
    std::vector<std::size_t> values(bits.all().size());
    zero_ = bits.state(values);
    for (std::size_t& value : values) {
      value = 1;
      units_.push_back(bits.state(values));
      value = 0;
    }
  }

  std::optional<NotAffine> guess(std::size_t operation) {
    const std::vector<Domain>& slots = spec_.operations[operation].arguments.slots;
    const std::size_t most =
        std::min(kMaxLinearParts, kMaxGuessingSteps / units_.size() / spec_.terms.size());
    const auto calls = call_families(spec_, operation, most - std::min(most, families_.size()));
    if (!calls) return NotAffine{"the calls' linear parts are too many to list", false};
    for (const Call& call : *calls) {
      limits_.poll();
      // With no word among its arguments, a call that is not allowed is its whole family.
      if (std::ranges::count(slots, Sort::Bits, &Domain::sort) == 0 && !evaluator_.allowed(call))
        continue;
      Family family{call, matrix_of(call)};
      if (!settles(family.matrix)) return NotAffine{"the powers of a linear part do not settle"};
      for (const Family& other : families_) {
        if (product(family.matrix, other.matrix) != product(other.matrix, family.matrix))
          return NotAffine{"two linear parts do not commute"};
      }
      families_.push_back(std::move(family));
    }
    return std::nullopt;
  }

  // Spares most types the cost of starting Z3: one more state, and other words.
  bool sample_fits() {
    std::vector<std::size_t> values(units_.size());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = mix_hash(i, 7) >> 20 & 1;
    const State state = bits_.state(values);
    return std::ranges::all_of(families_, [&](const Family& family) {
      Call call = family.call;
      const std::vector<Domain>& slots = spec_.operations[call.operation].arguments.slots;
      for (std::size_t i = 0; i < slots.size(); ++i) {
        if (slots[i].sort == Sort::Bits) call.arguments[i] = Integer::ones(slots[i].width) / 3 | 1;
      }
      if (!evaluator_.allowed(call)) return true;
      const Matrix vector{difference(zero_, state)};
      return product(family.matrix, vector)[0] ==
             difference(evaluator_.apply(zero_, call).next, evaluator_.apply(state, call).next);
    });
  }

  // Whether some allowed call differs from x -> Mx + (its image of 0), for its family's M.
  smt::Status find_exception(Effort& effort, const Transcript& transcript) {
    smt::Translation z3(spec_, limits_);
    const smt::Exprs state = z3.unknowns(spec_.state);
    const smt::Exprs zero = z3.constants(spec_.state, zero_);
    smt::Exprs exceptions;
    for (const auto& [call, matrix] : families_) {
      const Layout& layout = spec_.operations[call.operation].arguments;
      const smt::Exprs arguments = family_arguments(z3, call, z3.unknowns(layout));
      smt::Exprs expected = ones(z3, z3.apply(call.operation, zero, arguments).next);
      const smt::Exprs old = ones(z3, state);
      for (std::size_t j = 0; j < matrix.size(); ++j) {
        for (const std::uint16_t i : matrix[j]) expected[i] = expected[i] != old[j];
      }
      const smt::Exprs actual = ones(z3, z3.apply(call.operation, state, arguments).next);
      exceptions.emplace_back(z3.allowed(call.operation, arguments) && !z3.equal(actual, expected));
    }
    return z3.refute_within(z3.any(exceptions), effort,
                            "each call is the affine map that its images give", transcript);
  }

 private:
  [[nodiscard]] std::vector<std::uint16_t> difference(const State& a, const State& b) const {
    std::vector<std::uint16_t> positions;
    for (std::size_t i = 0; i < units_.size(); ++i) {
      const Cell& cell = bits_.all()[i];
      if (cell.value(spec_.state, a) != cell.value(spec_.state, b))
        positions.push_back(static_cast<std::uint16_t>(i));
    }
    return positions;
  }

  Matrix matrix_of(const Call& call) {
    const State base = evaluator_.apply(zero_, call).next;
    Matrix matrix;
    for (const State& unit : units_)
      matrix.push_back(difference(base, evaluator_.apply(unit, call).next));
    return matrix;
  }

  smt::Exprs ones(smt::Translation& z3, const smt::Exprs& state) const {
    smt::Exprs each;
    for (const Lanes::Lane& bit : bits_.all()) each.push_back(bits_.has(z3, state, bit, 1));
    return each;
  }

  const Spec& spec_;
  const Lanes& bits_;
  const Limits& limits_;
  Evaluator evaluator_;
  State zero_;
  std::vector<State> units_;
  std::vector<Family> families_;
};

}  // namespace

std::variant<std::size_t, NotAffine> prove_affine(const Spec& spec,
                                                  const std::vector<std::size_t>& operations,
                                                  const Limits& limits, Effort& effort,
                                                  const Transcript& transcript) {
  const std::optional<Lanes> bits = Lanes::cells(spec);
  if (!bits || bits->all().empty() || !bits->are_bits())
    return NotAffine{"the state is not made of bits"};
  if (bits->all().size() > kMaxAffineBits)
    return NotAffine{fmt::format("the state has more than {} bits", kMaxAffineBits), false};
  AffineProof proof(spec, *bits, limits);
  for (const std::size_t operation : operations) {
    if (std::optional<NotAffine> obstacle = proof.guess(operation)) return *obstacle;
  }
  const smt::Status status =
      proof.sample_fits() ? proof.find_exception(effort, transcript) : smt::Status::Sat;
  if (status == smt::Status::Unsat) return bits->all().size();
  if (status == smt::Status::Sat)
    return NotAffine{"a call is not affine, or a word among its arguments changes its linear part"};
  return NotAffine{"the calls could not be proved affine", false};
}

}  // namespace cnum
