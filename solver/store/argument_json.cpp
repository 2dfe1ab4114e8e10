#include "solver/store/argument_json.hpp"

#include <algorithm>
#include <charconv>
#include <sstream>

namespace cnum {
namespace {

using proof::Move;

constexpr std::array kConditions{"n-discerning", "n-recording", "response-budget"};
constexpr std::array kRules{"commute", "writes", "writes-or-flips", "bits", "packing"};
// A branch on team A or B, or a strike on either.
constexpr std::string_view kMoveLetters = "ABab";

template <typename Enum, std::size_t kCount>
Enum choice_from(const Json& object, const std::string& key,
                 const std::array<const char*, kCount>& names) {
  const auto name = std::find(names.begin(), names.end(), text_field(object, key));
  if (name == names.end()) throw BadFormat(in_quotes(key) + " has an unknown value");
  return static_cast<Enum>(name - names.begin());
}

template <typename Number>
std::array<std::vector<Number>, 2> pair_from(const Json& json) {
  if (!json.is_array() || json.size() != 2) throw BadFormat("a pair must hold two executions");
  return {numbers_from<Number>(json[0], "an execution"),
          numbers_from<Number>(json[1], "an execution")};
}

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

std::vector<Move> moves_from(const std::string& text) {
  std::vector<Move> moves;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    Move& move = moves.emplace_back();
    if (word == ".") continue;
    const std::size_t letter = kMoveLetters.find(word[0]);
    const auto [end, error] =
        std::from_chars(word.data() + 1, word.data() + word.size(), move.number);
    if (letter == std::string::npos || error != std::errc{} || *end != 0)
      throw BadFormat(in_quotes(word) + " is not a move");
    move.form = static_cast<Move::Form>(letter / 2);
    move.team = letter % 2;
  }
  return moves;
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

Refutation refutation_from(const Json& json) {
  Refutation refutation{count_from(field(json, "processes"), "'processes'"), "",
                        choice_from<Condition>(json, "condition", kConditions)};
  if (refutation.processes < 2 || refutation.processes == kInfinite)
    throw BadFormat("'processes' is out of range");
  const std::string kind = text_field(json, "kind");
  if (kind == "lanes") {
    refutation.argument = LaneCount{choice_from<LaneRule>(json, "rule", kRules),
                                    numbers_from<std::size_t>(field(json, "idle"), "'idle'")};
  } else if (kind == "smt") {
    Separations separations;
    for (const Json& split : array_field(json, "splits")) {
      separations.splits.emplace_back();
      for (const Json& pair : split)
        separations.splits.back().push_back(pair_from<std::size_t>(pair));
    }
    refutation.argument = std::move(separations);
  } else if (kind == "table" || kind == "start-free") {
    refutation.argument = Enumeration{kind == "start-free"};
  } else {
    throw BadFormat("there is no kind of argument " + in_quotes(kind));
  }
  return refutation;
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

proof::Log log_from(const Json& json) {
  proof::Log log;
  for (const Json& states : array_field(json, "symmetries"))
    log.symmetries.push_back(numbers_from<proof::Id>(states, "a symmetry"));
  for (const Json& pair : array_field(json, "collisions"))
    log.patterns.push_back(pair_from<proof::Id>(pair));
  for (const Json& start : array_field(json, "starts")) {
    const proof::Id state =
        numbers_from<proof::Id>(Json::array({field(start, "state")}), "the starts")[0];
    log.starts[state] = moves_from(text_field(start, "moves"));
  }
  return log;
}

}  // namespace cnum
