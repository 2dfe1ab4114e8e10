#include "solver/store/argument_json.hpp"

#include <fmt/format.h>

#include "solver/verify/read/names.hpp"

namespace cnum {
namespace {

using proof::Move;

std::string moves_text(const std::vector<Move>& moves) {
  std::string text;
  for (const Move& move : moves) {
    if (!text.empty()) text += ' ';
    text += letter_of(move.form, move.team);
    if (move.form != Move::Form::Close) text += std::to_string(move.number);
  }
  return text;
}

Json log_json(const proof::Log& log) {
  Json json;
  json["symmetries"] = log.symmetries;
  json["collisions"] = log.patterns;
  json["starts"] = Json::array();
  for (const auto& [start, moves] : log.starts)
    json["starts"].push_back({{"state", start}, {"moves", moves_text(moves)}});
  return json;
}

Json strategy_json(const game::Strategy& strategy) {
  Json lines = Json::array();
  for (const auto& [position, move] : strategy) {
    std::string line = fmt::format("{} {}", position.states[0], position.states[1]);
    for (const game::Standing& standing : position.standings) {
      line += fmt::format(" {}{}", name_of(standing.form), standing.kind);
      if (standing.form != game::Standing::Form::Free) line += fmt::format(".{}", standing.call);
      if (!standing.unaware()) line += fmt::format(".{}", standing.response);
    }
    lines.push_back(fmt::format("{} {}{}", line, name_of(move.form), move.process));
  }
  return lines;
}

Json enumeration_json(const char* kind, const Enumeration& enumeration) {
  Json json{{"kind", kind}};
  if (enumeration.log) json["log"] = log_json(*enumeration.log);
  if (!enumeration.unrecorded.empty()) json["unrecorded"] = enumeration.unrecorded;
  return json;
}

}  // namespace

Json refutation_json(const Refutation& refutation) {
  Json json;
  json["processes"] = count_json(refutation.processes);
  json["condition"] = name_of(refutation.condition);
  json.update(match(
      refutation.argument,
      [](const TableEnumeration& search) { return enumeration_json("table", search); },
      [](const StartFreeEnumeration& search) { return enumeration_json("start-free", search); },
      [](const LaneCount& count) {
        return Json{{"kind", "lanes"}, {"rule", name_of(count.rule)}, {"idle", count.idle}};
      },
      [](const Separations& pairs) {
        return Json{{"kind", "smt"}, {"splits", pairs.splits}};
      },
      [](const WonGame& game) {
        return Json{{"kind", "game"}, {"strategy", strategy_json(*game.strategy)}};
      },
      [](const WonOnSegments& game) {
        std::vector<std::string> words;
        for (const game::Move& move : *game.moves)
          words.push_back(fmt::format("{}{}", name_of(move.form), move.process));
        return Json{{"kind", "segments"}, {"moves", join(words, " ")}};
      },
      [](const PortCount&) {
        return Json{{"kind", "ports"}};
      },
      [](const Interference&) {
        return Json{{"kind", "interference"}};
      },
      [](const AffineRank&) {
        return Json{{"kind", "affine"}};
      }));
  return json;
}

}  // namespace cnum
