#include "solver/report/powers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace cnum {

std::optional<std::string> as_power(Count count) {
  constexpr int kNear = 9;
  if (count < kLeastPower || count == kInfinite) return std::nullopt;
  for (std::size_t exponent = 0; exponent <= 64; ++exponent) {
    const Integer rest = Integer::from_size(count) - Integer::power_of_two(exponent);
    if (rest < -kNear || rest > kNear) continue;
    return fmt::format("2^{}", exponent) + (rest.is_zero() ? "" : fmt::format("{:+}", rest.word()));
  }
  return std::nullopt;
}

std::string short_count(Count count, Rounding rounding) {
  if (count < kLeastPower || count == kInfinite) return count_text(count);
  const auto below = static_cast<int>(std::bit_width(count)) - 1;
  const int exponent = below + (rounding == Rounding::Up && !std::has_single_bit(count) ? 1 : 0);
  const std::string plain = rounding == Rounding::Marked
                                ? as_power(count).value_or(fmt::format(">2^{}", below))
                                : fmt::format("2^{}", exponent);
  constexpr std::array kRaised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  const std::size_t caret = plain.find('^');
  const std::size_t end = std::min(plain.find_first_of("+-"), plain.size());
  std::string text = plain.substr(0, caret);
  for (std::size_t at = caret + 1; at < end; ++at) text += kRaised.at(plain[at] - '0');
  return text + plain.substr(end);
}

}  // namespace cnum
