// Counts that are too long to read, as powers of two.
#pragma once

#include "solver/claims/witness.hpp"

namespace cnum {

// Below this, a count is written in digits.
inline constexpr Count kLeastPower = 10'000;

// "2^63", or "2^63+1" within a few of a power. Nothing for other counts, small ones and ∞.
std::optional<std::string> as_power(Count count);

// How a count that is not a power of two is brought to one.
enum class Rounding : std::uint8_t {
  Down,
  Up,
  Marked,  // not at all if it is near one, as in 2⁶³+1; otherwise down, after a ">"
};
// For a figure: "7", "∞" or "2⁶³".
std::string short_count(Count count, Rounding rounding);

}  // namespace cnum
