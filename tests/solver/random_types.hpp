// Seeded random types, as the text that a user would write, and a comparison with the definition.
#pragma once

#include <random>
#include <string>

#include "solver/driver/solve.hpp"

namespace cnum::test {

class Random {
 public:
  explicit Random(unsigned seed) : bits_(seed) {}

  // Not a standard distribution, whose values differ between libraries.
  int below(int limit) { return static_cast<int>(bits_() % static_cast<unsigned>(limit)); }
  template <typename Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[below(static_cast<int>(items.size()))];
  }

 private:
  std::mt19937 bits_;
};

struct TableShape {
  bool responses = false;
  bool readable = true;  // otherwise a read shows part of the state, or there is none
};

// Half of the tables lean towards their last states, which makes large finite numbers common.
std::string random_table(Random& random, TableShape shape);
// Cells that are all treated alike, in words or in blocks, now and then with one that is not.
std::string random_symmetric_spec(Random& random);
// A few calls that move, flip and set bits.
std::string random_wiring_spec(Random& random);

// No read, and every update moves towards a last state, so response budgets are finite and vary.
std::string random_container_table(Random& random);
// Two calls, 2 to 5 states and two responses, with no read added.
std::string random_unreadable_table(Random& random);

enum class PortReads : std::uint8_t { None, Whole, ByPort };
// Each operation is open to some of the ports.
std::string random_ported_table(Random& random, int ports, PortReads reads);
// Independent bits or three-valued cells, in various spellings. In a near miss one update ties
// some.
std::string random_lane_spec(Random& random, bool near_miss);
// Clamped integers, some of them negative.
std::string random_arithmetic_spec(Random& random);

Spec load_text(const std::string& text);
// The catalog's `alu`, with only those updates.
Spec alu_with(const std::vector<std::string>& ops, int width, int returns = 0);
// False if the verifier rejects it. Any other failure comes out as it is.
bool verifier_accepts(const Spec& spec, const Refutation& refutation);
Result solve_with(const Spec& spec, const std::string& engine, unsigned threads = 1,
                  std::optional<Count> processes = std::nullopt, bool recoverable = false);

// Requires both bounds and the witness to be those of the literal definition, as far as `cap`.
Result require_definition(const Spec& spec, const std::string& engine, Count cap);

}  // namespace cnum::test
