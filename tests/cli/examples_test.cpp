// Everything under examples/, and the commands of the tutorial.
#include "tests/cli/cnum.hpp"

using namespace cnum::test;

namespace {

const std::string kExamples = CNUM_SOURCE_DIR "/examples/";

Outcome with_cnum_on_path(const Scratch& scratch, const std::string& script) {
  return scratch.shell("mkdir -p .bin && ln -sf '" CNUM_BINARY
                       "' .bin/cnum && export PATH=$PWD/.bin:$PATH CNUM=cnum\n" +
                       script);
}

std::string example_output(const std::string& script, const std::string& arguments = "") {
  const Outcome outcome = with_cnum_on_path(Scratch(), "'" + kExamples + script + "' " + arguments);
  CHECK_MESSAGE(outcome.code == 0, outcome.out);
  return outcome.out;
}

std::string bound(const Json& value) { return value == "inf" ? "inf" : value.dump(); }

}  // namespace

TEST_CASE("every example has the bounds that its README gives") {
  const std::string readme = contents(kExamples + "README.md");
  int examples = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(kExamples)) {
    if (file.path().extension() != ".cnum" && file.path().extension() != ".json") continue;
    std::string row = "| `" + file.path().filename().string() + "` | ";
    if (file.path().parent_path().filename() == "witnesses") {
      row += bound(query({"verify", file.path()})["lower"]["value"]) + " |";
    } else {
      const Json result = Json::parse(run_cnum({file.path(), "--json"}).out);
      row += bound(result["lower"]) + " | " + bound(result["upper"]) + " |";
    }
    CHECK_MESSAGE(has(readme, row), row);
    ++examples;
  }
  CHECK(examples >= 12);
}

TEST_CASE("the papers' tables are reproduced") {
  CHECK(has(example_output("papers.sh"), "Every row agrees"));
}

TEST_CASE("the shell sweep and the Python script run") {
  CHECK(has(example_output("sweep.sh"), "conjecture (values 3): consensus number = k for k 1..5"));
  CHECK(has(example_output("tables.py"), "size 4: consensus number 4"));
}

TEST_CASE("GNU parallel runs the shards of a refutation and of a sweep") {
  CHECK(has(example_output("parallel.sh", "4 --type lshift --width 20"), "consensus number 20"));
  CHECK(has(example_output("parallel.sh", "3 sweep --type andor --width 1..6 --ops 'and, or'"),
            "(width+1)/2"));
}

// Each sh block is run, and must print the text block that follows it, or nothing.
TEST_CASE("the tutorial's commands print what it shows") {
  const std::string page = contents(CNUM_SOURCE_DIR "/docs/tutorial.md");
  const Scratch scratch;
  int blocks = 0;
  for (std::size_t at = 0; (at = page.find("```sh\n", at)) != std::string::npos; ++blocks) {
    const std::size_t end = page.find("\n```\n", at);
    const std::string commands = page.substr(at + 6, end - at - 6);
    at = page.find("```", end + 5);
    const bool shown = at != std::string::npos && page.compare(at, 8, "```text\n") == 0;
    CHECK(with_cnum_on_path(scratch, commands).out ==
          (shown ? page.substr(at + 8, page.find("```", at + 8) - at - 8) : ""));
  }
  CHECK(blocks >= 5);
}

TEST_CASE("the man page and the completion know every option") {
  const std::string manual = contents(CNUM_SOURCE_DIR "/docs/cnum.1");
  const Scratch scratch;
  for (const std::string command : {"", "check", "verify", "protocol", "sweep", "merge"}) {
    const std::string options =
        with_cnum_on_path(
            scratch, "cnum " + command + " --help | grep '^  -' | grep -o -e '--[a-z]*' | sort -u")
            .out;
    const std::string offered =
        with_cnum_on_path(
            scratch,
            "source '" CNUM_SOURCE_DIR "/cli/completion.bash'; COMP_WORDS=(cnum " + command +
                " --); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _cnum; echo \"${COMPREPLY[*]} \"")
            .out;
    CHECK(words(options).size() > 2);
    for (const std::string& option : words(options)) {
      CHECK_MESSAGE(has(manual, "\\-\\-" + option.substr(2)), option);
      CHECK_MESSAGE(has(offered, option + " "), option);
    }
  }
}
