#include <algorithm>
#include <charconv>
#include <sstream>

#include "solver/verify/read/names.hpp"
#include "solver/verify/read/read.hpp"

namespace cnum {
namespace {

using proof::Move;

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
