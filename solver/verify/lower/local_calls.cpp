#include "solver/verify/lower/local_calls.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "objects/evaluator.hpp"
#include "solver/symbolic/lanes.hpp"

namespace cnum {
namespace {

using smt::Expr;
using smt::Exprs;

constexpr std::int64_t kEffortForLocalCalls = 10'000'000;

// The lowest piece is first. A chain would take a rewriter quadratic time to flatten.
Expr word_of(std::span<const Expr> pieces) {
  if (pieces.size() == 1) return pieces[0];
  const Expr low = word_of(pieces.first(pieces.size() / 2));
  return z3::concat(word_of(pieces.subspan(pieces.size() / 2)), low);
}

}  // namespace

LocalCalls::LocalCalls(smt::Translation& z3, std::vector<Call> calls, const Transcript& transcript)
    : z3_(z3), calls_(std::move(calls)), cells_(cnum::cells_of(z3.spec().state)) {
  const Layout& layout = z3.spec().state;
  for (const Domain& domain : layout.slots) {
    least_.push_back(blank(domain));
    greatest_.push_back(domain.range().high.value_or(1));
  }
  Evaluator evaluator = Evaluator::ignoring_faults(z3.spec());
  for (const Call& call : calls_) {
    z3.limits().poll();
    images_.push_back({evaluator.apply(least_, call).next, evaluator.apply(greatest_, call).next});
    footprints_.push_back(guess(images_.back()));
  }
  // One proof for all calls, where that of the footprints takes the whole width for each.
  bitwise_ = bits_are_independent(transcript);
  if (bitwise_) return;
  const Exprs state = z3.unknowns(layout);
  const Exprs cells = cells_of(state);
  Exprs failures;
  while (failures.size() < calls_.size())
    failures.push_back(escapes(failures.size(), state, cells));
  if (z3.refute(z3.any(failures), kEffortForLocalCalls,
                "each call of the larger team stays within its cells",
                transcript) == smt::Status::Unsat)
    return;
  Footprint all(cells_.size());
  std::iota(all.begin(), all.end(), 0);
  footprints_.assign(calls_.size(), all);
}

// Then the two images say all that a call does, and its guessed footprint is right.
bool LocalCalls::bits_are_independent(const Transcript& transcript) const {
  const std::optional<Lanes> lanes = Lanes::cells(z3_.spec());
  if (!lanes || lanes->all().size() != cells_.size() || !lanes->are_bits()) return false;
  std::set<std::size_t> operations;
  for (const Call& call : calls_) operations.insert(call.operation);
  return std::holds_alternative<Lanes>(
      Lanes::prove(z3_.spec(), {operations.begin(), operations.end()}, z3_.limits(), transcript));
}

// The cells that it changes in the least state or in the greatest.
LocalCalls::Footprint LocalCalls::guess(const std::array<State, 2>& images) const {
  const std::vector<Domain>& slots = z3_.spec().state.slots;
  const auto& [low, high] = images;
  Footprint footprint;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const auto [slot, bit] = cells_[i];
    const bool changed = slots[slot].sort == Sort::Bits
                             ? low[slot].bit(bit) || !high[slot].bit(bit)
                             : low[slot] != least_[slot] || high[slot] != greatest_[slot];
    if (changed) footprint.push_back(i);
  }
  return footprint;
}

// The call does something other than what step() says.
Expr LocalCalls::escapes(std::size_t call, const Exprs& state, const Exprs& cells) const {
  const Footprint& footprint = footprints_[call];
  const Exprs next = z3_.apply(calls_[call], state).next;
  const Exprs local = z3_.apply(calls_[call], only(footprint, cells)).next;
  State masks(state.size());
  for (const std::size_t i : footprint)
    masks[cells_[i].slot] = masks[cells_[i].slot] | Integer::power_of_two(cells_[i].bit);
  Exprs expected = state;
  for (std::size_t slot = 0; slot < state.size(); ++slot) {
    const Domain& domain = z3_.spec().state.slots[slot];
    if (masks[slot].is_zero()) continue;
    expected[slot] = local[slot];
    if (domain.sort != Sort::Bits) continue;
    const Expr mask = z3_.constant(domain, masks[slot]);
    expected[slot] = (local[slot] & mask) | (state[slot] & ~mask);
  }
  return !z3_.equal(next, expected);
}

Expr LocalCalls::cell(const Exprs& slots, std::size_t i) const {
  const auto [slot, bit] = cells_[i];
  return z3_.spec().state.slots[slot].sort == Sort::Bits ? Expr(slots[slot].extract(bit, bit))
                                                         : slots[slot];
}

Exprs LocalCalls::cells_of(const Exprs& slots) const {
  Exprs cells;
  while (cells.size() < cells_.size()) cells.push_back(cell(slots, cells.size()));
  return cells;
}

Exprs LocalCalls::slots_of(const Exprs& cells) const {
  Footprint all(cells.size());
  std::iota(all.begin(), all.end(), 0);
  return only(all, cells);
}

Exprs LocalCalls::only(const Footprint& footprint, const Exprs& cells) const {
  const Layout& layout = z3_.spec().state;
  Exprs slots = z3_.constants(layout, least_);
  for (auto i = footprint.begin(); i != footprint.end();) {
    const std::size_t slot = cells_[*i].slot;
    Exprs pieces;
    unsigned filled = 0;
    const auto zeros_up_to = [&](unsigned bit) {
      if (bit > filled) pieces.emplace_back(z3_.context().bv_val(0, bit - filled));
      filled = bit + 1;
    };
    for (; i != footprint.end() && cells_[*i].slot == slot; ++i) {
      zeros_up_to(cells_[*i].bit);
      pieces.push_back(cells[*i]);
    }
    zeros_up_to(layout.slots[slot].width);
    slots[slot] = word_of(pieces);
  }
  return slots;
}

void LocalCalls::step(std::size_t call, const Expr& taken, const Exprs& from, Exprs& to) const {
  const Exprs next =
      bitwise_ ? Exprs{} : z3_.apply(calls_[call], only(footprints_[call], from)).next;
  // Some solvers split cases on each if-then-else of bit-vectors, so bits are chosen by a mask.
  const Expr mask = z3::ite(taken, z3_.context().bv_val(1, 1), z3_.context().bv_val(0, 1));
  for (const std::size_t i : footprints_[call]) {
    const bool bit = z3_.spec().state.slots[cells_[i].slot].sort == Sort::Bits;
    const Expr after = bitwise_ ? on_lane(call, i, from[i]) : cell(next, i);
    to[i] = bit ? (mask & after) | (~mask & to[i]) : z3::ite(taken, after, to[i]);
  }
}

Expr LocalCalls::on_lane(std::size_t call, std::size_t i, const Expr& old) const {
  const Layout& layout = z3_.spec().state;
  const Domain domain = cells_[i].is_bit(layout) ? Domain::bits(1) : layout.slots[cells_[i].slot];
  const auto in = [&](const State& state) {
    return z3_.constant(domain, cells_[i].value(layout, state));
  };
  return z3::ite(old == in(least_), in(images_[call][0]), in(images_[call][1]));
}

bool LocalCalls::disjoint() const {
  std::vector<bool> used(cells_.size());
  for (const Footprint& footprint : footprints_) {
    for (const std::size_t i : footprint) {
      if (used[i]) return false;
      used[i] = true;
    }
  }
  return true;
}

}  // namespace cnum
