#include "cli/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

namespace cnum::cli {
namespace {

constexpr std::size_t kMaxValues = 100'000;

bool convert(const std::string& text, Count& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && end == text.data() + text.size();
}

}  // namespace

Count whole_number(const std::string& option, const std::string& text, Count least, Count most) {
  Count value = 0;
  if (!convert(text, value) || value < least || value > most) {
    throw InputError(fmt::format("{} takes a whole number from {} to {}, not {}", option, least,
                                 most, in_quotes(text)));
  }
  return value;
}

double seconds(const std::string& text) {
  // Apple's standard library has no from_chars for double. The locale is always "C" here.
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (*end != 0 || text.find_first_not_of("0123456789.eE+-") != std::string::npos ||
      !std::isfinite(value) || value <= 0)
    throw InputError("--timeout takes a positive number of seconds, not " + in_quotes(text));
  return value;
}

Shard shard(const std::string& text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos)
    throw InputError("--shard takes I/N, such as 0/16, not " + in_quotes(text));
  const Count count = whole_number("N in --shard I/N", text.substr(slash + 1), 1, Shard::kMaxCount);
  return {whole_number("I in --shard I/N", text.substr(0, slash), 0, count - 1), count};
}

std::vector<std::string> split_list(const std::string& text) {
  std::vector<std::string> items(1);
  for (const char c : text) {
    if (c == ',') {
      items.emplace_back();
    } else if (c != ' ' || !items.back().empty()) {
      items.back() += c;
    }
  }
  return items;
}

void add_setting(std::vector<Setting>& settings, const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) throw InputError("-p takes NAME=VALUE, not " + in_quotes(text));
  Setting setting{text.substr(0, equals)};
  const std::string name = "the parameter " + in_quotes(setting.name);
  if (std::ranges::find(settings, setting.name, &Setting::name) != settings.end())
    throw InputError(name + " is set twice");
  for (const std::string& item : split_list(text.substr(equals + 1))) {
    const std::size_t dots = item.find("..");
    const std::optional<Integer> low = Integer::parse(item.substr(0, dots));
    const std::optional<Integer> high =
        dots == std::string::npos ? low : Integer::parse(item.substr(dots + 2));
    if (!low || !high) throw InputError(name + " takes an integer, not " + in_quotes(item));
    if (*high < *low) throw InputError(name + " has the empty range " + in_quotes(item));
    for (Integer value = *low; value <= *high; value = value + 1) {
      setting.values.push_back(value);
      if (setting.values.size() > kMaxValues)
        throw InputError(fmt::format("{} has more than {} values", name, kMaxValues));
    }
  }
  settings.push_back(std::move(setting));
}

}  // namespace cnum::cli
