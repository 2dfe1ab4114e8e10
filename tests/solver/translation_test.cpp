// The translation for Z3 against the evaluator, and the prover's defences.
#include "solver/symbolic/translation.hpp"

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <csignal>
#include <set>

#include "objects/evaluator.hpp"
#include "objects/load.hpp"

using namespace cnum;

namespace {

std::vector<Integer> edges(const Domain& domain, int width) {
  const Interval range = domain.range();
  const Integer half = Integer::power_of_two(width - 1);
  std::set<Integer> values;
  for (const Integer& value :
       {Integer(0), Integer(1), Integer(-1), Integer(-7), Integer(3), Integer(width - 1),
        Integer(width), Integer(width + 1), half - 1, half, half + half,
        range.low.value_or(-half * half), range.high.value_or(half * half)}) {
    if (range.contains(value)) values.insert(value);
  }
  return {values.begin(), values.end()};
}

// Each operation takes one argument, and the state is one slot. Returns the kinds of term met.
std::set<Kind> compare(const std::string& text, int width) {
  Spec spec = load({"test", text});
  for (Operation& operation : spec.operations) operation.faults.clear();
  Evaluator evaluator(spec);
  const Limits limits;
  smt::Translation z3(spec, limits);
  std::int64_t effort = 1'000'000;
  REQUIRE(z3.check(effort) == smt::Status::Sat);
  for (std::size_t i = 0; i < spec.operations.size(); ++i) {
    const Operation& operation = spec.operations[i];
    for (const Integer& x : edges(spec.state.slots[0], width)) {
      for (const Integer& v : operation.arguments.slots.empty()
                                  ? std::vector<Integer>{0}
                                  : edges(operation.arguments.slots[0], width)) {
        const Call call{i, std::vector<Integer>(operation.arguments.slots.size(), v)};
        INFO(text, "\n", spec.text(call), " from ", x.decimal());
        const Transition expected = evaluator.apply({x}, call);
        const smt::Exprs state = z3.constants(spec.state, State{x});
        for (const smt::Step& step :
             {z3.apply(i, state, z3.constants(operation.arguments, call.arguments)),
              z3.apply(call, state)}) {
          REQUIRE(z3.read(spec.state, step.next) == expected.next);
          for (std::size_t slot = 0; slot < step.response.size(); ++slot) {
            REQUIRE(z3.read(spec.terms[operation.response[slot]].domain, step.response[slot])
                        .decimal() == expected.response[slot].decimal());
          }
        }
      }
    }
  }
  std::set<Kind> kinds;
  for (TermId id = 0; id < spec.terms.size(); ++id) kinds.insert(spec.terms[id].kind);
  return kinds;
}

}  // namespace

TEST_CASE("Z3 and the evaluator agree on every operator at its edges") {
  const char* common =
      "x + v, x - v, x * v, x / v, x % v, -x, x == v, x != v, x < v, x <= v, x > v, x >= v, min(x, "
      "v), max(x, v), x < v && v != 0 || !(x == 1), (x < v) ^ (v == 1)";
  std::set<Kind> kinds = compare(
      R"({"type": "t", "states": ["a", "b", "c"], "ops": {"f": {"a": ["c", 1], "b": ["a", 2], "c": ["b", 1]}}})",
      2);
  for (const int width : {1, 63, 64, 65, 128}) {
    const std::string bits = fmt::format(R"(type t
      state x: bits[{0}]
      op f(v: bits[{0}]) {{ return ({1}, x & v, x | v, x ^ v, ~x, x << v, x >> v, sar(x, v), signed(x), unsigned(v), signed(x) < signed(v), wrap(x, 64)) }}
      op g(k: -8..1 << 130) {{ return (x << k, x >> k, sar(x, k), rotl(x, k), rotr(x, k), x[k], wrap(k, {0})) }}
      op h(k: 0..{0}) {{ x[k] = 1; x[{0} / 2] = x[0] }}
      )",
                                         width, common);
    kinds.merge(compare(bits, width));
    // One unbounded integer makes all of them Z3's integers.
    kinds.merge(compare(bits + "op i(v: int) { return v + signed(x) }", width));
    kinds.merge(
        compare(fmt::format("type t\nlet top = 1 << {}\nstate x: -top..top\nop f(v: -top..top - 1) "
                            "{{ let r = ({}, x & v, x | v, x ^ v, ~x); x = x + v; return r }}\nop "
                            "g(k: 0..{}) {{ return (x << k, x >> k) }}",
                            width - 1, common, width + 1),
                width));
    kinds.merge(
        compare(fmt::format("type t\nstate x: int\nop f(v: int) {{ return ({}, wrap(x, {})) }}",
                            common, width),
                width));
  }
  CHECK(kinds.size() == static_cast<std::size_t>(Kind::Lookup) + 1);
}

TEST_CASE("a check that runs out of effort says so, and loses no fact") {
  const Limits limits;
  smt::Prover z3(limits, true);
  const z3::sort word = z3.context().bv_sort(24);
  const smt::Expr a = z3.fresh(word);
  const smt::Expr b = z3.fresh(word);
  z3.add(a > 1 && a < 4000 && b > 1 && b < 4000);
  std::int64_t effort = 0;
  CHECK(z3.check(effort) == smt::Status::OutOfEffort);
  effort = 1000;
  REQUIRE(z3.check(effort) == smt::Status::Sat);
  z3.add(a * b == 3001 * 2003);
  effort = 1;
  CHECK(z3.check(effort) == smt::Status::OutOfEffort);
  z3.add(a < b);
  effort = 100'000'000;
  REQUIRE(z3.check(effort) == smt::Status::Sat);
  CHECK(z3.holds(a == 2003 && b == 3001));
}

TEST_CASE("a check ends at the time limit with no answer, and leaves SIGINT alone") {
  Limits limits;
  limits.set_timeout(std::chrono::milliseconds(200));
  smt::Prover z3(limits, true);
  const z3::sort word = z3.context().bv_sort(64);
  const smt::Expr a = z3::zext(z3.fresh(word), 64);
  const smt::Expr b = z3::zext(z3.fresh(word), 64);
  z3.add(a * b == z3.context().bv_val("170141183460469231731687303715884105727", 128));
  const auto before = std::signal(SIGINT, SIG_IGN);
  std::int64_t effort = std::int64_t{1} << 40;
  CHECK_THROWS_AS(z3.check(effort), Stopped);
  CHECK((std::signal(SIGINT, before) == SIG_IGN));
}
