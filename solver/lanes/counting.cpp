#include "solver/lanes/counting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace cnum::lanes {
namespace {

constexpr Effort kEffort = 20'000'000;

// A lane that no call changes separates nothing.
std::vector<std::size_t> idle_lanes(smt::Translation& z3, const LaneCall& call) {
  std::vector<std::size_t> idle(call.keeps.size());
  std::iota(idle.begin(), idle.end(), 0);
  for (Effort effort = kEffort; !idle.empty();) {
    smt::Exprs kept;
    for (const std::size_t lane : idle) kept.push_back(call.keeps[lane]);
    const smt::Status status = z3.check(effort, {z3.guard(!z3.all(kept))});
    if (status == smt::Status::Unsat) break;
    std::erase_if(idle, [&](std::size_t lane) {
      return status != smt::Status::Sat || !z3.holds(call.keeps[lane]);
    });
  }
  return idle;
}

Refutation count_without_responses(LaneRule rule, Count count) {
  const auto need = [&](Count processes, Count needed, const char* why) {
    return Refutation{
        processes, fmt::format("{} processes need {} lanes, {}, and there {} {}", processes, needed,
                               why, count == 1 ? "is" : "are", count)};
  };
  // If all calls commute, (i j) collides with (j i).
  if (rule == LaneRule::Commute) return {2, "any two calls commute on every lane"};
  if (rule == LaneRule::WritesOrFlips) return need(count + 1, count + 1, "one for each process");
  if (rule == LaneRule::Bits)
    return need(2 * count + 1, count + 1, "one for each member of the larger team");
  // Teams of a and b need a + b + ab lanes, which is least where one team is a single process.
  const Count writers = std::max<Count>(2, (count + 1) / 2 + 1);
  return need(writers, 2 * writers - 1, "one for each process and each pair of rivals");
}

}  // namespace

std::optional<Refutation> count_lanes(smt::Translation& z3, const Lanes& lanes,
                                      Condition condition) {
  const Spec& spec = z3.spec();
  const LaneCall call(z3, lanes);
  const std::vector<std::size_t> idle = idle_lanes(z3, call);
  const auto silent = [&](std::size_t operation) {
    return spec.evidently_silent(spec.operations[operation]);
  };
  for (const LaneRule rule :
       {LaneRule::Commute, LaneRule::Writes, LaneRule::WritesOrFlips, LaneRule::Bits}) {
    if (z3.refute(!call.obeys(rule, z3, lanes), kEffort) != smt::Status::Unsat) continue;
    Refutation refutation = count_without_responses(rule, lanes.all().size() - idle.size());
    refutation.condition = condition;
    refutation.argument = LaneCount{rule, idle};
    // The n-recording condition takes no notice of responses.
    if (condition != Condition::Recording &&
        !std::ranges::all_of(witness_operations(spec), silent)) {
      ++refutation.processes;
      refutation.reason =
          "responses add at most one process, and without them " + refutation.reason;
    }
    return refutation;
  }
  return std::nullopt;
}

}  // namespace cnum::lanes
