#include "solver/lanes/counting.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cnum::lanes {
namespace {

constexpr Effort kEffort = 20'000'000;

bool always(smt::Translation& z3, const smt::Expr& condition) {
  Effort effort = kEffort;
  return z3.check(effort, {z3.guard(!condition)}) == smt::Status::Unsat;
}

std::optional<Refutation> count_without_responses(smt::Translation& z3, const Lanes& lanes,
                                                  const LaneCall& call) {
  const auto on_every_lane = [&](const smt::Exprs& does) {
    smt::Exprs each;
    for (std::size_t i = 0; i < does.size(); ++i) each.emplace_back(call.keeps[i] || does[i]);
    return z3.all(each);
  };
  const smt::Expr only_writes = on_every_lane(call.writes);
  const smt::Expr only_flips = on_every_lane(call.flips);

  // A lane that no call changes separates nothing.
  Count count = 0;
  smt::Exprs unseen = call.keeps;
  for (Effort effort = kEffort; !unseen.empty();) {
    const smt::Status status = z3.check(effort, {z3.guard(!z3.all(unseen))});
    if (status == smt::Status::Unsat) break;
    count += std::erase_if(unseen, [&](const smt::Expr& keeps) {
      return status != smt::Status::Sat || !z3.holds(keeps);
    });
  }

  // If all calls commute, (i j) collides with (j i).
  const LaneCall rival(z3, lanes);
  smt::Exprs commute;
  for (std::size_t i = 0; i < call.keeps.size(); ++i) {
    commute.emplace_back(
        call.keeps[i] || rival.keeps[i] || (call.flips[i] && rival.flips[i]) ||
        (call.writes[i] && rival.writes[i] && z3.equal(call.from_zero[i], rival.from_zero[i])));
  }
  if (always(z3, z3.all(commute))) return Refutation{2, "any two calls commute on every lane"};

  const auto need = [&](Count processes, Count needed, const char* why) {
    return Refutation{
        processes, fmt::format("{} processes need {} lanes, {}, and there {} {}", processes, needed,
                               why, count == 1 ? "is" : "are", count)};
  };
  // Teams of a and b need a + b + ab lanes, which is least where one team is a single process.
  const Count writers = std::max<Count>(2, (count + 1) / 2 + 1);
  if (always(z3, only_writes))
    return need(writers, 2 * writers - 1, "one for each process and each pair of rivals");
  if (always(z3, only_writes || only_flips))
    return need(count + 1, count + 1, "one for each process");
  if (std::ranges::all_of(lanes.all(), [](const Lanes::Lane& lane) { return lane.radix == 2; })) {
    return need(2 * count + 1, count + 1, "one for each member of the larger team");
  }
  return std::nullopt;
}

}  // namespace

std::optional<Refutation> count_lanes(smt::Translation& z3, const Lanes& lanes,
                                      const LaneCall& call) {
  std::optional<Refutation> refutation = count_without_responses(z3, lanes, call);
  const Spec& spec = z3.spec();
  const auto silent = [&](std::size_t operation) {
    return spec.evidently_silent(spec.operations[operation]);
  };
  if (refutation && !std::ranges::all_of(witness_operations(spec), silent)) {
    ++refutation->processes;
    refutation->reason =
        "responses add at most one process, and without them " + refutation->reason;
  }
  return refutation;
}

}  // namespace cnum::lanes
