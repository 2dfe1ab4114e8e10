#include "solver/verify/lower/strides.hpp"

#include <algorithm>

#include "solver/model/assumptions.hpp"
#include "solver/verify/lower/rival.hpp"

namespace cnum {
namespace {

constexpr Assumptions kStridesAssume = kAnySizeAndResponses;
constexpr Count kRepeatsTried = 6;

Stride stride_between(const Layout& layout, const State& from, const State& to) {
  Stride stride;
  for (const Domain& slot : layout.slots) {
    Integer step = to[stride.size()] - from[stride.size()];
    if (slot.sort == Sort::Bits) {
      const Integer half = Integer::power_of_two(slot.width - 1);
      step = (step + half).low_bits(slot.width) - half;
    }
    stride.push_back(std::move(step));
  }
  return stride;
}

}  // namespace

std::optional<Stride> stride_from(const Layout& layout, Evaluator& evaluator, const State& state,
                                  const Call& call, Count repeats) {
  std::optional<Stride> stride;
  State now = evaluator.apply(state, call).next;
  for (Count done = 1; done < std::min(repeats, kRepeatsTried); ++done) {
    State next = evaluator.apply(now, call).next;
    Stride step = stride_between(layout, now, next);
    if (stride && step != *stride) return std::nullopt;
    for (std::size_t slot = 0; slot < step.size(); ++slot) {
      if (layout.slots[slot].sort == Sort::Bool && !step[slot].is_zero()) return std::nullopt;
    }
    stride = std::move(step);
    now = std::move(next);
  }
  return stride.value_or(Stride(layout.slots.size()));
}

std::optional<std::size_t> find_crowd(const Spec& spec, const Witness& witness) {
  const std::vector<Group>& groups = witness.groups;
  if (groups.size() != 2 || groups[0].team == groups[1].team || witness.has_plans() ||
      !kStridesAssume.hold_for(spec))
    return std::nullopt;
  const std::optional<std::size_t> rival = find_rival(witness);
  return rival ? std::optional(1 - *rival) : std::nullopt;
}

std::optional<Strides> guess_strides(const Spec& spec, const Witness& witness) {
  const std::optional<std::size_t> crowd = find_crowd(spec, witness);
  if (!crowd) return std::nullopt;
  const Group& many = witness.groups[*crowd];
  const Call& rival = witness.groups[1 - *crowd].call;
  Evaluator evaluator = Evaluator::ignoring_faults(spec);
  const auto from = [&](const State& state, Count repeats) {
    return stride_from(spec.state, evaluator, state, many.call, repeats);
  };
  const State led = evaluator.apply(witness.start, many.call).next;
  const std::optional<Stride> before = from(witness.start, many.count);
  const std::optional<Stride> after = from(evaluator.apply(led, rival).next, many.count - 1);
  const std::optional<Stride> late = from(evaluator.apply(witness.start, rival).next, many.count);
  if (!before || !after || !late) return std::nullopt;
  return Strides{*before, *after, *late};
}

}  // namespace cnum
