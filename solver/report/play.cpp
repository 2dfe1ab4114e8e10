#include "solver/report/play.hpp"

#include <fmt/format.h>

#include "solver/report/text.hpp"

namespace cnum {
namespace {

std::string play_step_text(const Spec& spec, const Play::Step& step) {
  using Form = Play::Step::Form;
  const std::string who = fmt::format("p{}", step.process + 1);
  if (step.form == Form::Asked)
    return fmt::format("both     {} runs alone and cannot decide; say its next call is {}", who,
                       spec.text(step.call));
  const Operation& operation = spec.operations[step.call.operation];
  std::string text =
      fmt::format("world {}  {} {} {}leaves {}", step.world + 1, who, spec.text(step.call),
                  spec.evidently_silent(operation)
                      ? ""
                      : "returns " + spec.shown(operation, step.result.response) + " and ",
                  spec.text(step.result.next));
  if (step.form == Form::Same) text += fmt::format("; {} is the same in both again", who);
  if (step.form == Form::Out)
    text += fmt::format("; {} has seen a difference, and is stopped", who);
  return text;
}

std::string ending_text(const Play& play) {
  switch (play.end) {
    case Play::End::EqualStates:
      return fmt::format(
          "Every object is now the same in both worlds, and so is p{}. Run alone, it decides the\n "
          " same in both, which is a contradiction.",
          play.unaware + 1);
    case Play::End::Repeats:
      return fmt::format(
          "Things stand as they did before step {}, so this can go on for ever. No process that\n  "
          "moves can decide, so the protocol is not wait-free.",
          play.repeats_from + 1);
    case Play::End::GoesOn: break;
  }
  return "The scheduler can go on like this for ever. No process that moves can decide, so the\n  "
         "protocol is not wait-free.";
}

}  // namespace

std::string play_text(const Spec& spec, const Play& play, Count processes) {
  std::string text = fmt::format(
      "  Suppose that a protocol for {} processes exists, and take a critical configuration of it. "
      "All\n"
      "  are about to call one object, and the team that goes first settles the decision. Say:\n",
      processes);
  for (const std::string& line : choice_lines(spec, play.choice)) text += "    " + line + "\n";
  if (play.choice.size() < processes) text += "      and any team and call for the rest\n";
  text += fmt::format(
      "  Let p{} go first in world 1, and p{} in world 2. The worlds must decide differently, so "
      "a\n"
      "  process that is the same in both cannot decide.\n",
      play.steps[0].process + 1, play.steps[1].process + 1);
  for (std::size_t i = 0; i < play.steps.size(); ++i)
    text += fmt::format("   {:2}. {}\n", i + 1, play_step_text(spec, play.steps[i]));
  return text + "  " + ending_text(play) +
         "\n  The strategy has an answer to every other choice, and to every other next call.\n";
}

}  // namespace cnum
