// The laws that bound wide words, against enumeration and the literal definition on narrow ones.
#include <doctest/doctest.h>

#include <fmt/format.h>

#include <map>

#include "solver/analysis/updates.hpp"
#include "solver/symbolic/lanes.hpp"
#include "solver/verify/lower/wide.hpp"
#include "tests/solver/definition.hpp"
#include "tests/solver/random_types.hpp"

using namespace cnum;
using namespace cnum::test;

namespace {

// Most calls are affine, and many pairs commute or overwrite.
std::string random_word_spec(Random& random) {
  const int width = 2 + random.below(3);
  std::string text = fmt::format("type random\nstate x: bits[{}]\n", width);
  const char* response = random.pick({"none", "none", "old", "old[0]"});
  for (int update = 2; update > 0; --update) {
    const char* next =
        update == 2 && random.below(2) == 0
            ? "x ^ v"
            : random.pick({"x ^ v", "x << k", "x >> k", "sar(x, k)", "(x << k) ^ v", "rotl(x, k)",
                           "(x >> k) ^ v", "~(x << k)", "x & (k == 1 ? 1 : 2)", "x ^ (x << k)",
                           "x * v", "x + v", "max(x, v)", "v", "x & v", "x == 3 ? v : x << k"});
    text += fmt::format("op u{}(v: bits[{}], k: 1..2) {{ let old = x; x = {}; return {} }}\n",
                        update, width, next, response);
  }
  return text + "op read() { return x }\n";
}

}  // namespace

TEST_CASE("the laws of algebra bound truly, and the verifier accepts no less than the number") {
  Random random(71);
  std::map<std::size_t, int> tight;
  for (int i = 0; i < 120; ++i) {
    const Spec spec = load_text(random_word_spec(random));
    INFO(spec.source.text);
    const bool recoverable = i % 4 == 0;
    const Count number = solve_with(spec, "enumerate", 1, std::nullopt, recoverable).lower;
    if (spec.state.slots[0].width == 2) {
      const PlainType type(spec);
      REQUIRE(std::min<Count>(number, 4) ==
              (recoverable ? recording : discerning)(type, type.whole, 4));
    }
    const Result result = solve_with(spec, "algebra", 1, std::nullopt, recoverable);
    REQUIRE(result.upper >= number);
    if (result.refutation) {
      REQUIRE(verifier_accepts(spec, *result.refutation));
      tight[result.refutation->argument.index()] += result.upper == number ? 1 : 0;
    }
    for (const Argument& argument : {Argument(Interference{}), Argument(AffineRank{})}) {
      const Count claimed = std::clamp<Count>(number, 2, 9);
      if (number > 1)
        REQUIRE_FALSE(verifier_accepts(spec, {claimed, "", condition_for(recoverable), argument}));
    }
  }
  CHECK(tight[Argument(Interference{}).index()] > 8);
  CHECK(tight[Argument(AffineRank{}).index()] > 8);
}

TEST_CASE("the affine rule needs linear parts that settle, and a proof for every word") {
  // Multiplying by a generator of GF(32) commutes with itself, and a crowd of it outlasts the bits.
  const Spec field = load_text(R"(
    type field
    state x: bits[5]
    op times() { x = (x << 1) ^ (x[4] == 1 ? 5 : 0) }
    op xor(v: bits[5]) { x = x ^ v }
    op read() { return x }
  )");
  CHECK(solve_with(field, "enumerate").lower > 5);
  CHECK(solve_with(field, "algebra").upper == kInfinite);
  const Spec almost = load_text(R"(
    type almost
    state x: bits[64]
    op shl(k: 1..64) { x = x << k }
    op xor(v: bits[64]) { x = v == 0x123456789abcdef0 ? x & ~1 : x ^ v }
    op read() { return x }
  )");
  CHECK(solve_with(almost, "algebra").upper == kInfinite);
}

TEST_CASE("a law of algebra says nothing about the response budget or the game") {
  const Spec spec = alu_with({"add"}, 3, 1);
  CHECK(verifier_accepts(spec, {3, "", Condition::Discerning, Interference{}}));
  CHECK_FALSE(verifier_accepts(spec, {3, "", Condition::Budget, Interference{}}));
  CHECK_FALSE(verifier_accepts(spec, {3, "", Condition::Game, Interference{}}));
}

TEST_CASE("lane counts with responses meet enumeration at each narrow width") {
  for (const std::vector<std::string>& ops :
       {std::vector<std::string>{"and", "or"}, {"and", "xor"}, {"or", "nand"}}) {
    for (int width = 2; width <= (ops[1] == "or" ? 6 : 4); ++width) {
      for (const int returns : {0, 1}) {
        const Spec spec = alu_with(ops, width, returns);
        INFO(spec.title());
        const Count number = solve_with(spec, "enumerate").lower;
        Refutation refutation = solve_with(spec, "lanes").refutation.value();
        CHECK(refutation.processes == number + 1);
        CHECK(verifier_accepts(spec, refutation));
        --refutation.processes;
        CHECK_FALSE(verifier_accepts(spec, refutation));
      }
    }
  }
}

TEST_CASE("a word that is moved, or tested, is not taken for independent lanes") {
  for (const char* body : {"x = x ^ y", "x = x == v ? 0 : x", "x = x & (x >> 1)", "x = x + v"}) {
    const Spec spec = load_text(
        fmt::format("type t\nstate x: bits[3]\nstate y: bits[3]\nop u(v: bits[3]) {{ {} }}", body));
    INFO(body);
    CHECK_FALSE(
        std::holds_alternative<Lanes>(Lanes::prove(spec, witness_operations(spec), Limits())));
  }
}

TEST_CASE("the query over subsets gives members their responses, as the definition does") {
  Random random(72);
  std::map<std::size_t, int> verdicts;
  int saved = 0;
  for (int i = 0; i < 200; ++i) {
    const char* member = random.pick({"x | v", "x | v", "x | v", "x & ~v", "x ^ v", "x + v"});
    const char* rival = random.pick({"x ^ v", "x ^ v", "x ^ v", "x & ~v", "x | v", "x >> 1"});
    const auto text = [&](const char* response) {
      return fmt::format(
          "type t\nstate x: bits[4]\nop m(v: bits[4]) {{ let old = x; x = {}; return {} }}\n"
          "op r(v: bits[4]) {{ let old = x; x = {}; return old }}",
          member, response, rival);
    };
    const Spec spec = load_text(text(random.pick({"old", "old", "old & v", "old[0]"})));
    const State start{random.pick({0, 0, 0, 15, random.below(16)})};
    Witness witness{
        start, {start, {}}, {{Team::B, {1, {random.pick({15, 15, random.below(16)})}}}}};
    for (int bit = random.pick({0, 0, 0, 1, 2}); bit < 4; ++bit) {
      witness.groups.push_back({Team::A,
                                {0, {1 << bit | (i % 5 == 0 ? random.below(16) : 0)}},
                                Count{i % 7 == 0 && bit == 3 ? 2U : 1U}});
    }
    INFO(spec.source.text, spec.text(start));
    const PlainType type(spec);
    const Verdict verdict = check_by_subsets(spec, witness, Limits()).value();
    const bool accepted = std::holds_alternative<Accepted>(verdict);
    REQUIRE(accepted == is_witness(type, type.whole, witness));
    ++verdicts[verdict.index()];
    const PlainType silent(load_text(text("none")));
    saved += accepted && !is_witness(silent, silent.whole, witness) ? 1 : 0;
  }
  CHECK(verdicts[1] > 30);
  CHECK(saved > 2);
}

TEST_CASE("lanes that fit no pattern are covered one by one") {
  const Spec spec = alu_with({"nand"}, 40, 0);
  const Witness witness = solve_with(spec, "lanes", 1, 6).witness.value();
  CHECK(witness.size() == 6);
  CHECK(solve_with(alu_with({"xor", "nand"}, 16, 1), "lanes", 1, 8).lower == 8);
}
