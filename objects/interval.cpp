#include "objects/interval.hpp"

#include <algorithm>
#include <cassert>

namespace cnum {
namespace {

Integer magnitude(const Interval& a) { return std::max(-*a.low, *a.high); }

}  // namespace

bool Interval::contains(const Interval& other) const {
  return (!low || (other.low && *low <= *other.low)) &&
         (!high || (other.high && *other.high <= *high));
}

std::size_t Interval::signed_width() const {
  assert(bounded());
  return std::max(low->bit_length(), high->bit_length()) + 1;
}

Interval hull(const Interval& a, const Interval& b) {
  Interval result;
  if (a.low && b.low) result.low = std::min(*a.low, *b.low);
  if (a.high && b.high) result.high = std::max(*a.high, *b.high);
  return result;
}

Interval operator+(const Interval& a, const Interval& b) {
  Interval result;
  if (a.low && b.low) result.low = *a.low + *b.low;
  if (a.high && b.high) result.high = *a.high + *b.high;
  return result;
}

Interval operator-(const Interval& a, const Interval& b) {
  Interval result;
  if (a.low && b.high) result.low = *a.low - *b.high;
  if (a.high && b.low) result.high = *a.high - *b.low;
  return result;
}

Interval operator*(const Interval& a, const Interval& b) {
  if (!a.bounded() || !b.bounded() || a.signed_width() + b.signed_width() > Integer::kMaxBits / 2) {
    return a.non_negative() && b.non_negative() ? Interval{0, std::nullopt} : Interval{};
  }
  const auto corners = {*a.low * *b.low, *a.low * *b.high, *a.high * *b.low, *a.high * *b.high};
  return {std::min(corners), std::max(corners)};
}

Interval operator/(const Interval& a, const Interval& b) {
  if (a.non_negative() && b.non_negative()) {
    if (!a.high) return {0, std::nullopt};
    return {0, *a.high / std::max(Integer(1), *b.low)};
  }
  return a.bounded() ? Interval{-magnitude(a), magnitude(a)} : Interval{};
}

Interval operator%(const Interval& a, const Interval& b) {
  if (!b.non_negative()) return b.bounded() ? Interval{-magnitude(b), magnitude(b)} : Interval{};
  Interval result{0, std::nullopt};
  if (b.high) result.high = std::max(Integer(0), *b.high - 1);
  if (a.non_negative() && a.high && result.contains(*a.high)) result.high = a.high;
  return result;
}

}  // namespace cnum
