#include "solver/store/argument_json.hpp"

#include "solver/verify/read/names.hpp"

namespace cnum {
namespace {

using proof::Move;

std::string moves_text(const std::vector<Move>& moves) {
  std::string text;
  for (const Move& move : moves) {
    if (!text.empty()) text += ' ';
    if (move.form == Move::Form::Close) {
      text += '.';
    } else {
      text += kMoveLetters[2 * static_cast<std::size_t>(move.form) + move.team];
      text += std::to_string(move.number);
    }
  }
  return text;
}

}  // namespace

Json refutation_json(const Refutation& refutation) {
  Json json;
  json["processes"] = count_json(refutation.processes);
  json["condition"] = kConditions.at(static_cast<std::size_t>(refutation.condition));
  if (const auto* count = std::get_if<LaneCount>(&refutation.argument)) {
    json["kind"] = "lanes";
    json["rule"] = kRules.at(static_cast<std::size_t>(count->rule));
    json["idle"] = count->idle;
  } else if (const auto* separations = std::get_if<Separations>(&refutation.argument)) {
    json["kind"] = "smt";
    json["splits"] = separations->splits;
  } else {
    json["kind"] = std::get<Enumeration>(refutation.argument).start_free ? "start-free" : "table";
  }
  return json;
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

}  // namespace cnum
