#include "objects/visible.hpp"

#include <fmt/format.h>

#include "objects/decode.hpp"

namespace cnum {
namespace {

bool acts_unseen(char32_t code) {
  const auto in = [&](char32_t low, char32_t high) { return low <= code && code <= high; };
  const bool control = code < 0x20 || in(0x7F, 0x9F) || in(0x2028, 0x2029);
  const bool bidirectional =
      code == 0x61C || in(0x200E, 0x200F) || in(0x202A, 0x202E) || in(0x2066, 0x2069);
  return control || bidirectional || code == 0x200B || code == 0x2060 || code == 0xFEFF;
}

std::string escaped(std::string_view text, std::string_view spared) {
  std::string shown;
  shown.reserve(text.size());
  while (!text.empty()) {
    const auto [code, length] = first_character(text);
    if (length == 0) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (acts_unseen(code) && spared.find(text[0]) == std::string_view::npos) {
      shown += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return shown;
}

}  // namespace

std::string visible(std::string_view text) { return escaped(text, ""); }

std::string visible_lines(std::string_view text) { return escaped(text, "\n\t"); }

}  // namespace cnum
