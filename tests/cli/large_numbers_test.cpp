// Counts past 2^53, wide words, and the map of pairs.
#include "tests/cli/cnum.hpp"

using namespace cnum::test;

namespace {

const std::string kAddShift = "--type alu --ops add,shr --width 64 --engine repeats";
const std::string kHalf = "9223372036854775808";

}  // namespace

TEST_CASE("a crowd of 2^63 is found, written, resumed and verified") {
  Scratch scratch;
  const Arguments asked = with(words(kAddShift), {"--checkpoint", scratch.path("run.json")});
  const std::string text = printed(with(asked, {"--certificate", scratch.path("c.json"),
                                                "--explain", "--svg", scratch.path("w.svg")}),
                                   3);
  for (const std::string part : {"at least 9223372036854775808", "is 2^63",
                                 "add(0x0000000000000001)", "and so on in equal steps"})
    CHECK_MESSAGE(has(text, part), text);
  CHECK(has(contents(scratch.path("w.svg")), "p1-p9223372036854775807"));
  const Json result = Json::parse(contents(scratch.path("c.json")));
  CHECK(result["lower"] == kHalf);
  CHECK(result["witness"]["start"]["x"] == "0b" + std::string(64, '1'));
  CHECK(query(with(asked, {"--expect", "(1<<63)-1"}), 1)["lower"] == kHalf);
  CHECK(has(printed({"verify", scratch.path("c.json")}), "closed form"));
}

// This file was written by a release, and must open in every later one. Never regenerate it.
TEST_CASE("a stored crowd is verified, and one more is rejected") {
  const std::string path = CNUM_SOURCE_DIR "/tests/stored/crowds/certificate1_repeats.json";
  Scratch scratch;
  CHECK(query({"verify", path, "--smtlib", scratch.path("queries")})["lower"]["value"] == kHalf);
  CHECK(has(scratch.shell("ls queries").out, "closed-form"));
  const Json stored = Json::parse(contents(path));
  Json changed{{"type", "alu"}, {"params", stored["params"]}, {"witness", stored["witness"]}};
  Json& processes = changed["witness"]["processes"];
  const auto rejection = [&] { return printed({"verify", "-"}, 1, {changed.dump()}); };
  processes[0]["count"] = kHalf;
  CHECK(has(rejection(), "collide: that of "));
  // Neither a sum nor a count may pass for ∞.
  processes[1]["count"] = kHalf;
  CHECK(has(rejection(), "too many processes"));
  processes[0]["count"] = "18446744073709551615";
  CHECK(has(rejection(), "out of range"));
}

TEST_CASE("-n takes every count, and a protocol for too many is refused") {
  const Json sticky = query(words("--type sticky_bit -n 18446744073709551613"));
  CHECK(sticky["n"] == "18446744073709551613");
  CHECK(sticky["solvable"] == true);
  CHECK(query(words("--type test_and_set -n 18446744073709551613"))["solvable"] == false);
  CHECK(has(printed(words("--type queue --explain -n " + kHalf)), "processes fail"));
  check_refused(words("--type sticky_bit -n 18446744073709551614"), "18446744073709551613");
  const Outcome refused = run_cnum(words("protocol --type sticky_bit -n " + kHalf));
  CHECK(refused.code == 3);
  CHECK(has(refused.err, "ask for fewer with -n"));
}

TEST_CASE("a huge -n is not refuted for want of room") {
  // From no simple start, the one call copies a 0 and the other a 1 to three bits.
  const std::string copies = R"(
    type copies
    state x: bits[24]
    op down() { x = (x & 0xfffcff) | ((x & 0x400) >> 1) | ((x & 0x400) >> 2) }
    op up() { x = (x & 0xfff9ff) | ((x & 0x100) << 1) | ((x & 0x100) << 2) }
    op read() { return x })";
  CHECK(query({"-", "-n", kHalf}, 0, {copies})["solvable"] == true);
}

TEST_CASE("a sweep prints and plots huge counts, and they can agree with a conjecture") {
  Scratch scratch;
  const Outcome outcome =
      run_cnum(with(words("sweep --type alu --ops add,shr --width 2..4,64 --format csv --svg"),
                    {scratch.path("plot.svg")}));
  CHECK(has(outcome.out, "alu,64,0," + kHalf + ",inf,"));
  CHECK(has(outcome.err, "1<<(width-1) for width 2..4"));
  CHECK(has(contents(scratch.path("plot.svg")), ">2⁶⁰<"));
}

TEST_CASE("words of more than 16 bits are hexadecimal in text, and binary in a plan") {
  Scratch scratch;
  CHECK(has(printed(words("--type swap --width 16")), " = 0000000000000000\n"));
  CHECK(has(printed(words("--type swap --width 17")), " = 0x00000\n"));
  const std::string spec = scratch.write(
      "t.cnum",
      "type t\nstate x: bits[18] = 0x2abcd\nop take() { let old = x; x = 0; return old }");
  const std::string witness = R"({"witness": {"start": {"x": 175053}, "processes": [
      {"team": "A", "op": "take", "plan": {"101010101111001101": "A", "*": "B"}},
      {"team": "B", "op": "take", "plan": {"101010101111001101": "B", "*": "A"}}]}})";
  CHECK(query({"verify", "-", "--spec", spec}, 0, {witness})["accepted"] == true);
  const std::string text = printed({spec, "--engine", "game", "--explain"});
  CHECK_MESSAGE(has(text, "from x = 0x2abcd"), text);
  CHECK_FALSE(has(text, "0000000000"));
  CHECK_FALSE(has(text, "1010101011"));
}

TEST_CASE("a sweep over pairs draws a panel for each setting") {
  Scratch scratch;
  const std::string path = scratch.path("map.svg");
  printed(with(words("sweep --type alu --ops and,or,add --subsets 2 --width 0,3 --svg"), {path}));
  const std::string map = contents(path);
  for (const std::string part :
       {"of each pair (returns 0)", ">width 0<", ">width 3<", ">n/a<", ">add<"})
    CHECK_MESSAGE(has(map, part), part);
  const std::string table = R"({"type": "<t>", "states": ["s"], "ops": {"a<b": {"s": ["s", 0]},
      "c&d": {"s": ["s", 0]}, "a very long name": {"s": ["s", 0]}}})";
  printed({"sweep", "-", "--ops", "a<b,c&d,a very long name", "--subsets", "2", "--svg", path}, 0,
          {table});
  for (const std::string part : {"&lt;t&gt;", ">a&lt;b 1<", ">c&amp;d 2<"})
    CHECK_MESSAGE(has(contents(path), part), part);
}
