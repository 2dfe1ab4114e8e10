#include "solver/report/protocol/plans.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solver/report/protocol/rule.hpp"
#include "solver/verify/lower/plans.hpp"

namespace cnum {
namespace {

// The name by which a plan knows a response, with its wide words as Spec::shown writes them. In a
// type with a number as long, the two could not be told apart, so there it is left as it is.
std::string readable_name(const Type& type, const std::string& name) {
  std::vector<Domain> slots;
  type.append_slots(slots);
  const Integer shorter = 1'000'000'000'000'000;
  if (std::ranges::any_of(slots, [&](const Domain& slot) {
        return slot.sort != Sort::Bits && !Interval{-shorter, shorter}.contains(slot.range());
      }))
    return name;
  std::string text;
  for (std::size_t at = 0, end = 0; at < name.size(); at = end) {
    end = std::max(at + 1, std::min(name.find_first_of("()[], ", at), name.size()));
    const std::string part = name.substr(at, end - at);
    const bool word = part.find_first_not_of("01") == std::string::npos &&
                      std::ranges::any_of(slots, [&](const Domain& slot) {
                        return slot.sort == Sort::Bits && slot.width == part.size();
                      });
    text += word ? Value{Shape::Bits, 0, part}.text() : part;
  }
  return text;
}

}  // namespace

std::vector<PlanLine> plan_lines(const Spec& spec, const Call& call, const Plan& plan) {
  const Type& type = spec.operations[call.operation].response_type;
  std::vector<PlanLine> lines;
  for (const Branch& branch : plan) {
    const std::string response = branch.response == Branch::kOtherwise
                                     ? "anything else"
                                     : visible(readable_name(type, branch.response));
    if (!branch.call) {
      lines.push_back(
          {0, response, fmt::format("{} went first", team_name(branch.first)), branch.first});
      continue;
    }
    lines.push_back({0, response, spec.portless_text(*branch.call)});
    for (PlanLine& line : plan_lines(spec, *branch.call, branch.plan)) {
      ++line.depth;
      lines.push_back(std::move(line));
    }
  }
  return lines;
}

std::vector<std::vector<std::size_t>> groups_by_plan(const Spec& spec, const Witness& witness) {
  std::vector<std::vector<std::size_t>> alike;
  std::map<std::vector<std::string>, std::size_t> places;
  for (std::size_t i = 0; i < witness.groups.size(); ++i) {
    const Group& group = witness.groups[i];
    std::vector<std::string> key{team_name(group.team), spec.portless_text(group.call)};
    for (const PlanLine& line : plan_lines(spec, group.call, group.plan.value()))
      key.insert(key.end(), {std::to_string(line.depth), line.response, line.action});
    const auto [place, added] = places.try_emplace(key, alike.size());
    if (added) alike.emplace_back();
    alike[place->second].push_back(i);
  }
  return alike;
}

std::vector<std::string> rule_by_plans(const Spec& spec, const Witness& witness,
                                       const std::vector<std::string>& names) {
  std::vector<std::string> lines;
  for (const std::vector<std::size_t>& groups : groups_by_plan(spec, witness)) {
    std::vector<std::string> who;
    who.reserve(groups.size());
    for (const std::size_t group : groups) who.push_back(names[group]);
    const Group& group = witness.groups[groups[0]];
    lines.push_back(
        fmt::format("for {}, after {}:", join(who, ", "), spec.portless_text(group.call)));
    for (const PlanLine& line : plan_lines(spec, group.call, *group.plan))
      lines.push_back(fmt::format("{:{}}if it returns {}, {}{}{}", "", 2 + 2 * line.depth,
                                  line.response, line.first ? "" : "call ", line.action,
                                  line.first ? "" : ":"));
  }
  return lines;
}

std::string failed_plan_text(const Spec& spec, const Witness& witness, const FailedPlan& failed) {
  const std::vector<PlanNode> nodes = plan_nodes(spec, witness);
  std::vector<Count> unstarted = first_numbers(witness);
  std::multimap<std::size_t, Count> waiting;  // the processes at each node
  Evaluator evaluator(spec);
  State state = witness.start;
  std::string text =
      fmt::format("  {} goes first\n", team_name(witness.groups[failed.nodes[0]].team));
  std::string ending;
  bool counted_many = false;
  for (const std::size_t at : failed.nodes) {
    const PlanNode& node = nodes[at];
    const auto there = waiting.find(at);
    counted_many = counted_many || (at >= witness.groups.size() && there == waiting.end());
    const Count process =
        there == waiting.end() ? unstarted[node.group]++ : waiting.extract(there).mapped();
    Transition step = evaluator.apply(state, node.call);
    state = std::move(step.next);
    const Operation& operation = spec.operations[node.call.operation];
    const std::string response = spec.text(operation, step.response);
    text += fmt::format("    p{:<3} {} returns {} and leaves {}\n", process, spec.text(node.call),
                        spec.shown(operation, step.response), spec.text(state));
    const Branch* branch = branch_for(*node.plan, response);
    if (branch != nullptr && branch->call) waiting.emplace(node.after.at(branch), process);
    ending = branch == nullptr
                 ? fmt::format("The plan of p{} does not say what to do on {}.", process, response)
                 : fmt::format("By its plan, p{} now names {}.", process, team_name(branch->first));
  }
  if (counted_many)
    ending +=
        "\n  Where two of a crowd wait, the check allows for any number. A finite count is checked "
        "exactly.";
  return text + "  " + ending + "\n";
}

}  // namespace cnum
