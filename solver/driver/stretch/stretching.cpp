#include "solver/driver/stretch/stretching.hpp"

#include <algorithm>
#include <utility>

#include "objects/evaluator.hpp"

namespace cnum::stretch {
namespace {

using Form = Stretching::Form;
using Fill = Stretching::Fill;

constexpr std::size_t kStartPart = 2;
// Of a long word, only so many cuts at each end are tried.
constexpr std::size_t kCutsAtEachEnd = 5;
constexpr std::size_t kGroupsCompared = 4;

class Stretcher {
 public:
  Stretcher(const Stretching& stretching, std::size_t part)
      : form_(stretching.form), cut_(stretching.cut), part_(stretching.parts.at(part)) {}

  [[nodiscard]] std::vector<Integer> values(const Layout& from, const Layout& to,
                                            std::span<const Integer> slots) const {
    std::vector<Integer> out;
    for (std::size_t i = 0; i < from.variables.size(); ++i) {
      const Type& type = from.variables[i].type;
      append(type, to.variables[i].type, slots.first(type.slot_count()), out);
      slots = slots.subspan(type.slot_count());
    }
    return out;
  }

  [[nodiscard]] Call call(const Spec& from, const Spec& to, const Call& narrow) const {
    return {narrow.operation, values(from.operations[narrow.operation].arguments,
                                     to.operations[narrow.operation].arguments, narrow.arguments)};
  }

 private:
  void append(const Type& from, const Type& to, std::span<const Integer> slots,
              std::vector<Integer>& out) const {
    if (from.shape == Shape::Bits) return out.push_back(word(slots[0], from.size, to.size));
    if (from.shape == Shape::Int) return out.push_back(number(slots[0], from.bounds, to.bounds));
    if (from.shape != Shape::Array && from.shape != Shape::List) {
      // If the slots are not as many, the result is no value of the layout, and is dropped.
      out.insert(out.end(), slots.begin(), slots.end());
      return;
    }
    std::size_t used = from.size;
    if (from.shape == Shape::List) {
      out.push_back(std::exchange(slots, slots.subspan(1))[0]);
      used = static_cast<std::size_t>(out.back().word());
    }
    const std::size_t each = from.items[0].slot_count();
    std::vector<Domain> item;
    to.items[0].append_slots(item);
    for (std::size_t i = 0; i < to.size; ++i) {
      const std::size_t source = from.shape == Shape::List ? i : column(i, from.size, to.size);
      if (source < used) {
        append(from.items[0], to.items[0], slots.subspan(source * each, each), out);
        continue;
      }
      const bool greatest = from.shape == Shape::Array && part_.fill == Fill::Greatest;
      for (const Domain& slot : item)
        out.push_back(greatest ? slot.range().high.value_or(1) : blank(slot));
    }
  }

  // The old column that column i copies, or `from` if it is filled with a constant.
  [[nodiscard]] std::size_t column(std::size_t i, std::size_t from, std::size_t to) const {
    if (to <= from || part_.fill == Fill::None || from == 0) return std::min(i, from);
    if (form_ != Form::Insert) return form_ == Form::Scale ? i * from / to : i % from;
    const std::size_t cut = std::min(cut_, from);
    if (i < cut) return i;
    if (i >= cut + to - from) return i - (to - from);
    return part_.fill == Fill::Neighbour ? std::min(cut, from - 1) : from;
  }

  [[nodiscard]] Integer word(const Integer& old, std::size_t from, std::size_t to) const {
    std::vector<std::uint8_t> bits(from + 1, part_.fill == Fill::Greatest ? 1 : 0);
    for (std::size_t i = 0; i < from; ++i) bits[i] = old.bit(i) ? 1 : 0;
    std::vector<std::uint8_t> bytes(to / 8 + 1);
    for (std::size_t i = 0; i < to; ++i)
      bytes[i / 8] |= static_cast<std::uint8_t>(bits[column(i, from, to)] << i % 8);
    return Integer::from_bytes(bytes);
  }

  [[nodiscard]] Integer number(const Integer& old, const Interval& from, const Interval& to) const {
    if (!part_.grows || !from.high || !to.high) return old;
    if (form_ == Form::Scale && *from.high > 0) return old * *to.high / *from.high;
    return old + (*to.high - *from.high);
  }

  Form form_;
  std::size_t cut_;
  Stretching::Part part_;
};

// The settings of one part that make different things of it.
std::vector<Stretching::Part> settings_of(const Spec& from, const Spec& to, const Witness& witness,
                                          Stretching stretching, std::size_t part) {
  std::vector<Stretching::Part> settings;
  std::vector<std::vector<std::vector<Integer>>> seen;
  for (const bool grows : {false, true}) {
    for (const Fill fill : {Fill::Least, Fill::None, Fill::Neighbour, Fill::Greatest}) {
      stretching.parts.at(part) = {fill, grows};
      const Stretcher stretcher(stretching, part);
      std::vector<std::vector<Integer>> made;
      if (part == kStartPart) {
        made.push_back(stretcher.values(from.state, to.state, witness.route.initial));
        for (const Call& call : witness.route.calls)
          made.push_back(stretcher.call(from, to, call).arguments);
      }
      for (const Group& group : witness.groups) {
        if (side_of(group.team) == part && made.size() < kGroupsCompared)
          made.push_back(stretcher.call(from, to, group.call).arguments);
      }
      if (std::ranges::count(seen, made) > 0) continue;
      seen.push_back(std::move(made));
      settings.push_back({fill, grows});
    }
  }
  return settings;
}

}  // namespace

std::vector<Stretching> stretchings(const Spec& from, const Spec& to, const Witness& witness,
                                    std::size_t size) {
  std::vector<Stretching> outlines{{Form::Insert, size}, {Form::Insert, 0}};
  for (std::size_t cut = size - 1; cut > 0; --cut) {
    if (cut < kCutsAtEachEnd || size - cut < kCutsAtEachEnd)
      outlines.push_back({Form::Insert, cut});
  }
  outlines.insert(outlines.end(), {{Form::Scale}, {Form::Tile}});
  std::vector<Stretching> all;
  for (const Stretching& outline : outlines) {
    const auto starts = settings_of(from, to, witness, outline, kStartPart);
    const auto team_b = settings_of(from, to, witness, outline, side_of(Team::B));
    for (const Stretching::Part& a : settings_of(from, to, witness, outline, side_of(Team::A))) {
      for (const Stretching::Part& b : team_b) {
        for (const Stretching::Part& start : starts)
          all.push_back({outline.form, outline.cut, {a, b, start}});
      }
    }
  }
  return all;
}

std::optional<Witness> stretched(const Spec& from, const Spec& to, const Witness& witness,
                                 const Stretching& stretching) {
  Evaluator evaluator(to);
  Witness wide{{}, witness.route, witness.groups};
  wide.condition = witness.condition;
  for (Group& group : wide.groups) {
    group.call = Stretcher(stretching, side_of(group.team)).call(from, to, group.call);
    if (!evaluator.allowed(group.call)) return std::nullopt;
  }
  const Stretcher stretcher(stretching, kStartPart);
  State& initial = wide.route.initial;
  initial = stretcher.values(from.state, to.state, initial);
  if (initial.size() != to.initial.size()) return std::nullopt;
  for (std::size_t slot = 0; slot < initial.size(); ++slot)
    initial[slot] = to.initial[slot].value_or(initial[slot]);
  if (!evaluator.initial(initial)) return std::nullopt;
  wide.start = initial;
  for (Call& call : wide.route.calls) {
    call = stretcher.call(from, to, call);
    if (!evaluator.allowed(call)) return std::nullopt;
    wide.start = evaluator.apply(wide.start, call).next;
  }
  return wide;
}

}  // namespace cnum::stretch
