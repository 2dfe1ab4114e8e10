// Plans, in words.
#pragma once

#include "solver/verify/lower/checker.hpp"

namespace cnum {

struct PlanLine {
  std::size_t depth = 0;  // 0 for a branch on the first response
  std::string response;
  std::string action;         // a call, or "team A went first"
  std::optional<Team> first;  // if it names one
};

// Each branch, followed by the branches of its call. The plan is for the response of `call`.
std::vector<PlanLine> plan_lines(const Spec& spec, const Call& call, const Plan& plan);

// The groups that make one call, their ports aside, and follow one plan.
std::vector<std::vector<std::size_t>> groups_by_plan(const Spec& spec, const Witness& witness);

// `names` has a name for each group.
std::vector<std::string> rule_by_plans(const Spec& spec, const Witness& witness,
                                       const std::vector<std::string>& names);

// The interleaving step by step, and what goes wrong at its end.
std::string failed_plan_text(const Spec& spec, const Witness& witness, const FailedPlan& failed);

}  // namespace cnum
