// Seeded random specs that mix bits, integers and none, each of which can be spelled in several
// ways.
#pragma once

#include <string>

namespace cnum::test {

struct Spelling {
  enum class Constants { Literal, Parameter, Argument };

  bool helpers = false;     // some expressions are moved into helpers
  bool statements = false;  // `if` stands for `?:`
  // An argument has a range of values, and a `where` that leaves one, so nothing folds.
  Constants constants = Constants::Literal;
  int least = -2;  // of the argument v, whose greatest is 4
};

// The state is x: bits[2] and s: -2..3. There is a read, and an update f(v, ...).
std::string random_program(unsigned seed, Spelling spelling);

}  // namespace cnum::test
