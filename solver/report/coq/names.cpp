#include "solver/report/coq/names.hpp"

#include <algorithm>

namespace cnum::coq {
namespace {

constexpr std::size_t kLongestIdentifier = 48;

class Namer {
 public:
  Namer(const char* prefix, std::vector<Names::Name>& names) : prefix_(prefix), names_(names) {}

  // `brief` is the part of the text that the identifier is made of.
  void add(const std::string& brief, const std::string& text) {
    std::string stem = prefix_;
    const auto part = [&](const char* word) {
      stem += stem.ends_with('_') ? word : "_" + std::string(word);
    };
    for (std::size_t at = 0; at < brief.size() && stem.size() < kLongestIdentifier; ++at) {
      const char c = brief[at];
      if (('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z') || ('0' <= c && c <= '9')) {
        stem += c;
      } else {
        part(c == '@'                          ? "at_"
             : c == '-'                        ? "minus_"
             : brief.compare(at, 2, "[]") == 0 ? "empty_"
                                               : "");
      }
    }
    if (stem.size() > prefix_.size() && stem.ends_with('_')) stem.pop_back();
    // No stem has a prime.
    const std::size_t earlier = taken_[stem]++;
    names_.push_back({earlier == 0 ? stem : stem + "'" + std::to_string(earlier + 1), text});
  }

 private:
  std::string prefix_;
  std::vector<Names::Name>& names_;
  std::map<std::string, std::size_t> taken_;
};

}  // namespace

// Within a comment, Coq still reads nested comments and strings.
std::string comment(const std::string& text) {
  const std::string shown = visible(text);
  const bool quotes_pair_up = std::ranges::count(shown, '"') % 2 == 0;
  std::string safe = "(* ";
  for (std::size_t at = 0; at < shown.size(); ++at) {
    const bool delimits =
        shown[at] == '*' && (safe.back() == '(' || shown.compare(at + 1, 1, ")") == 0);
    safe += delimits                              ? "\\u002a"
            : shown[at] == '"' && !quotes_pair_up ? "\\u0022"
                                                  : std::string(1, shown[at]);
  }
  return safe + " *)";
}

Names::Names(const Spec& spec, const Listing& table) {
  Namer of_states("s_", states);
  for (const State& state : table.states) {
    std::vector<std::string> values;
    for (const Value& value : spec.state.read(state)) values.push_back(value.text());
    of_states.add(join(values, " "), spec.text(state));
  }
  Namer of_calls("c_", calls);
  for (const Call& call : table.calls) of_calls.add(spec.text(call), spec.text(call));
  Namer of_responses("r_", responses);
  for (const std::string& response : table.responses) of_responses.add(response, response);
  if (!table.whole) responses.push_back({"unlisted", "this table does not say what the call does"});
}

}  // namespace cnum::coq
