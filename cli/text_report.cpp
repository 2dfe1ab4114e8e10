#include <fmt/core.h>

#include <algorithm>

#include "cli/report.hpp"
#include "objects/catalog.hpp"

namespace cnum::cli {
namespace {

constexpr std::size_t kCallsShown = 6;

std::string title(const Spec& spec) {
  std::vector<std::string> parts;
  for (const auto& [name, value] : spec.parameters) parts.push_back(name + " " + value.decimal());
  return printable(spec.name) + (parts.empty() ? "" : " (" + join(parts, ", ") + ")");
}

std::string answer(const Result& result, std::optional<Count> processes) {
  if (!processes) return "consensus number " + bounds_text(result);
  const std::string whom =
      fmt::format("consensus for {} process{}", *processes, *processes == 1 ? "" : "es");
  const std::optional<bool> solves = result.solves(*processes);
  if (!solves) return "undecided whether it solves " + whom;
  return (*solves ? "yes, it solves " : "no, it does not solve ") + whom;
}

std::string some_calls(const Spec& spec, const std::vector<Call>& calls) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < std::min(calls.size(), kCallsShown); ++i)
    parts.push_back(spec.text(calls[i]));
  return join(parts, ", ") + (calls.size() > kCallsShown
                                  ? fmt::format(" and {} more", calls.size() - kCallsShown)
                                  : "");
}

std::vector<std::string> team_lines(const Spec& spec, const Witness& witness) {
  std::vector<Group> groups = witness.groups;
  std::ranges::stable_sort(groups, {}, &Group::team);
  std::vector<std::string> names;
  std::size_t widest = 0;
  Count next = 1;
  for (const Group& group : groups) {
    if (group.count == kInfinite) {
      names.emplace_back("any number");
    } else {
      names.push_back(fmt::format("p{}", next) +
                      (group.count > 1 ? fmt::format("-p{}", next + group.count - 1) : ""));
      next += group.count;
    }
    widest = std::max(widest, names.back().size());
  }
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const bool leads = i == 0 || groups[i].team != groups[i - 1].team;
    const char* team = groups[i].team == Team::A ? "team A" : "team B";
    lines.push_back(fmt::format("  {:6}   {:{}}  {}", leads ? team : "", names[i], widest,
                                spec.text(groups[i].call)));
  }
  return lines;
}

std::string box_text(const Invariant::Box& box) {
  std::vector<std::string> sides;
  for (const auto& [low, high] : box)
    sides.push_back((low ? low->decimal() : "-∞") + ".." + (high ? high->decimal() : "∞"));
  return "(" + join(sides, ", ") + ")";
}

std::vector<std::string> lower_lines(const Spec& spec, const Result& result) {
  if (!result.witness) return {"one process needs no agreement"};
  const Witness& witness = *result.witness;
  std::vector<std::string> lines = team_lines(spec, witness);
  lines.insert(lines.begin(), "from " + spec.text(witness.start));
  if (!witness.route.calls.empty()) {
    lines.push_back(fmt::format("that start is reached from {} by {}",
                                spec.text(witness.route.initial),
                                some_calls(spec, witness.route.calls)));
  }
  if (witness.invariant) {
    const auto& [before, after, rival_first] = *witness.invariant;
    lines.push_back(fmt::format(
        "by induction, the state stays in {} or {} if team A is first, and in {} if not",
        box_text(before), box_text(after), box_text(rival_first)));
  }
  const bool reads = witness.sight && !witness.sight->empty();
  lines.push_back(fmt::format("each tells which team went first from its response{} ({}, checked)",
                              reads ? " and " + some_calls(spec, *witness.sight) : "",
                              result.lower_reason.engine));
  return lines;
}

}  // namespace

std::string bounds_text(const Result& result) {
  if (result.exact()) return count_text(result.lower);
  if (result.upper == kInfinite) return fmt::format("at least {}", result.lower);
  return fmt::format("between {} and {}", result.lower, result.upper);
}

std::string text_report(const Spec& spec, const Result& result, std::optional<Count> processes) {
  std::string text = fmt::format("{}: {}\n\n", title(spec), answer(result, processes));
  const std::size_t digits = std::to_string(result.upper != kInfinite   ? result.upper
                                            : result.lower != kInfinite ? result.lower
                                                                        : 0)
                                 .size();
  const auto section = [&](std::string label, const std::vector<std::string>& lines) {
    for (const std::string& line : lines) {
      text += fmt::format("{:{}}{}\n", label, digits + 12, line);
      label.clear();
    }
  };
  if (!processes || result.solves(*processes) != false)
    section("at least " + count_text(result.lower), lower_lines(spec, result));
  if (result.upper != kInfinite) {
    section("at most " + count_text(result.upper),
            {fmt::format("{} ({})", result.upper_reason.text, result.upper_reason.engine)});
  }
  section("open", result.open_because);
  return text;
}

std::string text_catalog() {
  std::string text;
  for (const CatalogEntry& entry : catalog())
    text += fmt::format("{:14}{}\n", entry.name, entry.summary);
  return text;
}

}  // namespace cnum::cli
