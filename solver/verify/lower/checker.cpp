#include "solver/verify/lower/checker.hpp"

#include <algorithm>

#include "objects/evaluator.hpp"
#include "solver/verify/lower/listing.hpp"
#include "solver/verify/lower/wide.hpp"

namespace cnum {
namespace {

constexpr std::size_t kFewGroups = 8;
constexpr std::size_t kMaxListedGroups = 20;
constexpr std::size_t kMaxConfigurations = std::size_t{1} << 22;

std::optional<std::string> flaw_in_teams(const std::vector<Group>& groups) {
  for (const Team team : {Team::A, Team::B}) {
    if (std::ranges::find(groups, team, &Group::team) == groups.end()) return "a team is empty";
  }
  for (const Group& group : groups) {
    if (group.count == 0) return "a group has no process";
    if (group.count != kInfinite && group.count > kMaxCount) return "a group is too large";
    if (group.count == kInfinite &&
        (groups.size() != 2 || std::min(groups[0].count, groups[1].count) != 1)) {
      return "an infinite group must face exactly one other process";
    }
  }
  return std::nullopt;
}

std::optional<std::string> flaw_in_calls(const Spec& spec, const Witness& witness) {
  Evaluator evaluator(spec);
  std::vector<Call> calls = witness.sight.value_or(std::vector<Call>{});
  calls.insert(calls.end(), witness.route.calls.begin(), witness.route.calls.end());
  for (const Group& group : witness.groups) calls.push_back(group.call);
  for (const Call& call : calls) {
    if (!evaluator.allowed(call)) return "a call has arguments that the spec does not allow";
  }
  State state = witness.route.initial;
  if (!evaluator.initial(state)) return "the route does not begin in an initial state";
  for (const Call& call : witness.route.calls) state = evaluator.apply(state, call).next;
  if (state != witness.start) return "the route does not lead to the start state";
  return std::nullopt;
}

}  // namespace

Verdict check(const Spec& spec, const Witness& witness, const Limits& limits,
              const Transcript& transcript) {
  if (witness.condition == Condition::Budget)
    return Malformed{"a choice within the response budget proves no lower bound"};
  if (auto flaw = flaw_in_teams(witness.groups)) return Malformed{std::move(*flaw)};
  if (auto flaw = flaw_in_calls(spec, witness)) return Malformed{std::move(*flaw)};
  if (auto verdict = check_by_invariant(spec, witness, limits, transcript)) return *verdict;
  // Listing counts equal processes, but doubles with each one that differs.
  if (witness.groups.size() > kFewGroups) {
    if (auto verdict = check_by_subsets(spec, witness, limits, transcript)) return *verdict;
  }
  if (witness.groups.size() > kMaxListedGroups) throw TooLarge("the witness is too large to check");
  return check_by_listing(spec, witness, limits, kMaxConfigurations);
}

}  // namespace cnum
