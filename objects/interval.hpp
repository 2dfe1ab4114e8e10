// Ranges that are known to hold an integer term's value. They decide comparisons early, prove most
// stores safe, and tell the word evaluator and the solvers how many bits a term needs.
#pragma once

#include <cassert>
#include <optional>

#include "objects/integer.hpp"

namespace cnum {

// Both ends are included. A missing end is unbounded.
struct Interval {
  std::optional<Integer> low;
  std::optional<Integer> high;

  [[nodiscard]] bool bounded() const { return low && high; }
  [[nodiscard]] bool non_negative() const { return low && *low >= 0; }
  [[nodiscard]] bool contains(const Integer& value) const {
    return (!low || *low <= value) && (!high || value <= *high);
  }
  [[nodiscard]] bool contains(const Interval& other) const;
  // Whether every value here is less than every value of `other`.
  [[nodiscard]] bool below(const Interval& other) const {
    return high && other.low && *high < *other.low;
  }
  // The next two require bounded().
  [[nodiscard]] Integer size() const {
    assert(bounded());
    return *high - *low + 1;
  }
  // The width that holds every value in two's complement.
  [[nodiscard]] std::size_t signed_width() const;

  bool operator==(const Interval&) const = default;
};

// Each result contains the operator's value on all members. Dividing by zero gives zero.
Interval hull(const Interval& a, const Interval& b);
Interval operator+(const Interval& a, const Interval& b);
Interval operator-(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval operator/(const Interval& a, const Interval& b);
Interval operator%(const Interval& a, const Interval& b);

}  // namespace cnum
