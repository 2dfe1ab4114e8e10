#include "objects/integer.hpp"

#include <doctest/doctest.h>

#include "objects/limits.hpp"

using cnum::Integer;

namespace {

__extension__ using Wide = __int128;

Integer from_wide(Wide value) {
  return (Integer(static_cast<std::int64_t>(value >> 64)) << 64) +
         Integer::from_size(static_cast<std::uint64_t>(value));
}

}  // namespace

TEST_CASE("integers agree with 128-bit arithmetic around the edges of a word") {
  std::vector<Wide> values;
  for (const int bit : {0, 1, 31, 62, 63, 64, 65, 100}) {
    for (const int off : {-1, 0, 1})
      values.insert(values.end(), {(Wide{1} << bit) + off, off - (Wide{1} << bit)});
  }
  for (const Wide a : values) {
    const Integer x = from_wide(a);
    REQUIRE(Integer::parse(x.decimal()) == x);
    for (const std::size_t by : {0, 1, 20, 62, 63, 64, 65, 110}) {
      REQUIRE((x >> by) == from_wide(a >> by));
      REQUIRE(((x << by) >> by) == x);
      REQUIRE(x.low_bits(by) == from_wide(a & ((Wide{1} << by) - 1)));
      REQUIRE(x.bit(by) == ((a >> by & 1) == 1));
    }
    for (const Wide b : values) {
      const Integer y = from_wide(b);
      REQUIRE(x + y == from_wide(a + b));
      REQUIRE(x - y == from_wide(a - b));
      REQUIRE((x & y) == from_wide(a & b));
      REQUIRE((x | y) == from_wide(a | b));
      REQUIRE((x ^ y) == from_wide(a ^ b));
      REQUIRE((x < y) == (a < b));
      if (b == 0) continue;
      const Wide floor = a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
      REQUIRE(x / y == from_wide(floor));
      REQUIRE(x % y == from_wide(a - floor * b));
      REQUIRE(x * y / y == x);
    }
  }
}

TEST_CASE("numbers are read as people write them") {
  CHECK(Integer::parse("010") == Integer(10));
  CHECK(Integer::parse("-0x1F") == Integer(-31));
  CHECK(Integer::parse("0b101") == Integer(5));
  for (const char* text : {"", "-", "0x", "0b2", "1e3", " 1"})
    CHECK_FALSE(Integer::parse(text).has_value());
}

TEST_CASE("a huge shift or product is refused, not allocated") {
  CHECK_THROWS_AS(Integer(1) << (std::size_t{1} << 40), cnum::TooLarge);
  const Integer large = Integer::power_of_two(Integer::kMaxBits - 10);
  CHECK_THROWS_AS(large * large, cnum::TooLarge);
}
