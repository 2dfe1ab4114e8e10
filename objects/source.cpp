#include "objects/source.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cnum {
namespace {

constexpr std::size_t kContext = 80;  // bytes shown on either side of the caret

bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

std::size_t characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

// Optimal string alignment: a swap of neighbours costs one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

std::string excerpt(std::string_view line) {
  std::string spaced(line.substr(0, 2 * kContext));
  std::ranges::replace(spaced, '\t', ' ');
  return printable(spaced);
}

}  // namespace

std::size_t Source::line_of(Location where) const {
  return std::ranges::count(std::string_view(text).substr(0, where), '\n') + 1;
}

InputError Source::error(Location where, const std::string& cause) const {
  const std::string_view all = text;
  where = std::min(where, all.size());
  const std::string_view before = all.substr(0, where);
  const std::size_t line_start = before.rfind('\n') + 1;  // npos + 1 is 0
  const std::size_t column = characters(before.substr(line_start)) + 1;

  std::size_t shown_start = where - std::min(where - line_start, kContext);
  while (shown_start < where && continues_character(all[shown_start])) ++shown_start;
  const std::string left =
      (shown_start > line_start ? "..." : "") + excerpt(before.substr(shown_start));
  const std::string right = excerpt(all.substr(where, all.find('\n', where) - where));
  return {fmt::format("{}:{}:{}", name, line_of(where), column),
          fmt::format("{}\n  {}{}\n  {}^", cause, left, right, std::string(characters(left), ' '))};
}

std::string printable(std::string_view text) {
  std::size_t length = std::min(text.size(), kContext);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  return visible(text.substr(0, length)) + (length < text.size() ? "..." : "");
}

std::string in_quotes(std::string_view text) { return "'" + printable(text) + "'"; }

std::string did_you_mean(std::string_view typed, const std::vector<std::string>& names) {
  if (typed.size() > kContext) return "";
  const std::string wanted = lowercase(typed);
  const std::string* nearest = nullptr;
  std::size_t best = std::max<std::size_t>(1, (typed.size() + 1) / 2) + 1;
  for (const std::string& name : names) {
    if (name.size() > kContext) continue;
    std::size_t distance = edit_distance(wanted, lowercase(name));
    if (!wanted.empty() && name.starts_with(wanted)) distance = std::min<std::size_t>(distance, 1);
    if (distance < best) {
      best = distance;
      nearest = &name;
    }
  }
  return nearest == nullptr ? "" : fmt::format("; did you mean {}?", in_quotes(*nearest));
}

std::string one_of(const std::string& what, const std::string& text,
                   const std::vector<std::string>& names) {
  if (std::ranges::find(names, text) != names.end()) return text;
  throw InputError(fmt::format("there is no {} {} (there are {}){}", what, in_quotes(text),
                               join(names, ", "), did_you_mean(text, names)));
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

}  // namespace cnum
