#include <algorithm>

#include "objects/evaluator.hpp"
#include "solver/model/calls.hpp"
#include "solver/symbolic/translation.hpp"
#include "solver/verify/upper/model.hpp"

namespace cnum::proof {
namespace {

using Function = std::vector<std::int32_t>;

constexpr Id kUnknown = std::numeric_limits<Id>::max();
constexpr std::size_t kMaxCalls = 2048;
constexpr std::size_t kMaxConstant = 1 << 30;
constexpr Effort kProofEffort = 60'000'000;
constexpr const char* kNotWired = "a call does more than move, flip and set cells";

// Each bit of a bits slot, and each other slot.
class Cells {
 public:
  explicit Cells(Spec spec) : spec_(std::move(spec)) {
    for (std::size_t slot = 0; slot < spec_.state.slots.size(); ++slot) {
      const Domain& domain = spec_.state.slots[slot];
      zeros_.push_back(blank(domain));
      for (std::uint32_t bit = 0; bit < std::max(domain.width, 1U); ++bit)
        cells_.emplace_back(slot, bit);
    }
  }

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  [[nodiscard]] const Spec& spec() const { return spec_; }

  // The function that a call is, if it is one: raise one cell at a time, and see which follow.
  Function guess(Evaluator& evaluator, const Call& call) const {
    const Function base = values(evaluator.apply(zeros_, call).next);
    Function function;
    for (const std::int32_t value : base) function.push_back(-1 - value);
    for (std::size_t from = 0; from < size(); ++from) {
      State probe = zeros_;
      probe[cells_[from].first] =
          probe[cells_[from].first] + Integer::power_of_two(cells_[from].second);
      if (!spec_.state.contains(probe)) continue;
      const Function moved = values(evaluator.apply(probe, call).next);
      for (std::size_t to = 0; to < size(); ++to) {
        if (moved[to] != base[to])
          function[to] = static_cast<std::int32_t>(2 * from) + (base[to] == 0 ? 0 : 1);
      }
    }
    return function;
  }

  // A term that holds where the operation's next state is what the function gives.
  TermId agreement(std::size_t operation, const Function& function) {
    Terms& terms = spec_.terms;
    TermId all = Terms::kTrue;
    for (std::size_t to = 0; to < size(); ++to) {
      TermId expected = terms.integer(-1 - function[to]);
      if (function[to] >= 0) {
        const std::size_t slot = cells_[function[to] / 2].first;
        expected =
            number(terms.variable(Kind::State, slot, spec_.state.slots[slot]), function[to] / 2);
        if (function[to] % 2 == 1)
          expected = terms.arithmetic(Kind::Subtract, terms.integer(1), expected);
      }
      const TermId actual = number(spec_.operations[operation].next[cells_[to].first], to);
      all = terms.both(all, terms.equal(actual, expected));
    }
    return all;
  }

 private:
  [[nodiscard]] Function values(const State& state) const {
    Function result;
    for (const auto& [slot, bit] : cells_) {
      const Integer value = spec_.state.slots[slot].sort == Sort::Bits
                                ? Integer(state[slot].bit(bit) ? 1 : 0)
                                : state[slot] - zeros_[slot];
      if (!value.at_most(kMaxConstant)) throw TooLarge(kNotWired);
      result.push_back(static_cast<std::int32_t>(value.word()));
    }
    return result;
  }

  TermId number(TermId slot_term, std::size_t cell) {
    Terms& terms = spec_.terms;
    const auto [slot, bit] = cells_[cell];
    const Sort sort = spec_.state.slots[slot].sort;
    if (sort == Sort::Bool) return terms.ite(slot_term, terms.integer(1), terms.integer(0));
    if (sort == Sort::Bits) return terms.to_int(terms.extract(slot_term, bit, 1));
    return terms.arithmetic(Kind::Subtract, slot_term, terms.integer(zeros_[slot]));
  }

  Spec spec_;
  State zeros_;
  std::vector<std::pair<std::size_t, std::uint32_t>> cells_;  // a slot and a bit
};

}  // namespace

FunctionModel::FunctionModel(const Spec& spec, Meter& meter, const Transcript& transcript)
    : limits_(meter.limits()) {
  std::vector<Call> calls;
  for (std::size_t i = 0; i < spec.operations.size(); ++i) {
    if (!evidently_in_no_witness(spec, spec.operations[i])) list_calls(spec, i, meter, calls);
  }
  if (calls.size() > kMaxCalls) throw TooLarge("there are too many calls");
  Cells cells(spec);
  Function identity;
  while (identity.size() < cells.size())
    identity.push_back(static_cast<std::int32_t>(2 * identity.size()));

  Evaluator evaluator = Evaluator::ignoring_faults(spec);
  std::vector<TermId> claims;
  for (const Call& call : calls) {
    meter.charge(15 * cells.size() * spec.terms.size());
    const std::pair entry(cells.guess(evaluator, call),
                          spec.evidently_silent(spec.operations[call.operation]));
    claims.push_back(cells.agreement(call.operation, entry.first));
    const bool overwrites = entry.second && std::ranges::all_of(entry.first, [](std::int32_t wire) {
                              return wire < 0;
                            });
    if (entry.first != identity && !overwrites && std::ranges::find(calls_, entry) == calls_.end())
      calls_.push_back(entry);
  }
  smt::guarded(limits_, [&] {
    smt::Translation z3(cells.spec(), limits_);
    const smt::Exprs state = z3.unknowns(spec.state);
    smt::Exprs agree;
    for (std::size_t i = 0; i < calls.size(); ++i)
      agree.push_back(z3.translate({claims[i]}, state, {}, &calls[i].arguments)[0]);
    if (z3.refute(!z3.all(agree), kProofEffort, "each call only moves, flips and sets cells",
                  transcript) != smt::Status::Unsat)
      throw TooLarge(kNotWired);
  });
  number(identity);
}

Id FunctionModel::number(const Function& function) {
  const auto [entry, added] = numbers_.try_emplace(function, functions_.size());
  if (added) {
    if (functions_.size() * (100 + 4 * function.size() + 16 * calls()) > limits_.memory() / 2)
      throw TooLarge("the composed functions do not fit in memory");
    functions_.push_back(&entry->first);
    next_.resize(next_.size() + calls(), kUnknown);
  }
  return entry->second;
}

Id FunctionModel::next(Id state, Id call) {
  if (const Id known = next_[state * calls() + call]; known != kUnknown) return known;
  Function composed = calls_[call].first;
  for (std::int32_t& wire : composed) {
    if (wire < 0) continue;
    const std::int32_t before = (*functions_[state])[wire / 2];
    // ^ 1 exchanges the constants 0 and 1. In an unbounded cell, 1 minus any other is no wire.
    if (wire % 2 == 1 && before < -2) throw TooLarge(kNotWired);
    wire = before ^ (wire & 1);
  }
  const Id result = number(composed);
  return next_[state * calls() + call] = result;
}

}  // namespace cnum::proof
