#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "tests/cli/child.hpp"

using namespace cnum::test;
using Json = nlohmann::json;

namespace {

const std::string kSpecs = CNUM_SOURCE_DIR "/tests/specs/";
const std::vector<std::string> kEndless{"--type", "andorxor", "--width",
                                        "9",      "--engine", "enumerate"};

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

std::vector<std::string> with(std::vector<std::string> arguments,
                              const std::vector<std::string>& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
  return arguments;
}

Json query(const std::vector<std::string>& arguments, int code = 0, const Launch& launch = {}) {
  const Outcome outcome = run_cnum(with(arguments, {"--json"}), launch);
  INFO(outcome.err);
  CHECK(outcome.code == code);
  return Json::parse(outcome.out);
}

void check_refused(const std::vector<std::string>& arguments, const std::string& cause,
                   const std::string& input = "") {
  const Outcome outcome = run_cnum(arguments, {input});
  INFO(outcome.err);
  CHECK(outcome.code == 2);
  CHECK(outcome.out.empty());
  CHECK(has(outcome.err, cause));
}

}  // namespace

TEST_CASE("the main query prints the number, the witness and the reason") {
  const Outcome outcome = run_cnum({"--type", "andor", "--width", "7"});
  CHECK(outcome.code == 0);
  CHECK(outcome.err.empty());
  CHECK(outcome.out.starts_with("andor (width 7): consensus number 4\n\nat least 4   from x = "));
  for (const char* part : {"team A", "team B", "p4", "at most 4"}) CHECK(has(outcome.out, part));
}

TEST_CASE("JSON has the documented keys and values") {
  const Json result = query({"--type", "ANDOR", "--width", "003"});
  CHECK(result["format"] == "cnum-result/1");
  CHECK(result["type"] == "andor");
  CHECK(result["params"] == Json{{"width", 3}});
  for (const char* key : {"consensus_number", "lower", "upper"}) CHECK(result[key] == 2);
  CHECK(result["witness"]["start"]["x"].get<std::string>().size() == 5);
  const Json& process = result["witness"]["processes"][0];
  CHECK(process["team"] == "A");
  CHECK(process["count"] == 1);
  CHECK(process["args"]["v"].get<std::string>().starts_with("0b"));
  CHECK(result["upper_reason"]["engine"] == "enumerate");
  CHECK(query({"--type", "register"})["witness"].is_null());

  const Json table = query({kSpecs + "sticky.json"});
  CHECK(table["consensus_number"] == "inf");
  CHECK(table["witness"]["start"] == Json{{"state", "empty"}});
  CHECK(table["witness"]["processes"][0]["count"] == "inf");
  CHECK(table["witness"]["processes"][0]["args"] == Json::object());

  const Json big = query({"-", "-p", "base=9007199254740993"}, 0,
                         {"type t\nparam base = 0\nstate x: base..base+1 = base\nop set() { let "
                          "old = x; x = base + 1; return old }"});
  CHECK(big["params"]["base"] == "9007199254740993");
  CHECK(big["witness"]["start"]["x"] == "9007199254740993");
}

TEST_CASE("-p leaves the file after it alone") {
  CHECK(query({"-p", "width=5", kSpecs + "andor.cnum"})["consensus_number"] == 3);
  CHECK(query({"-p", "width=4", "-p", "size=2", kSpecs + "asvword.cnum"})["consensus_number"] == 4);
}

TEST_CASE("-n is decided either way") {
  const Json yes = query({"--type", "ashift", "-n", "1000000"});
  CHECK(yes["solvable"] == true);
  CHECK(yes["lower"] == 1000000);
  const Json no = query({"--type", "andor", "--width", "5", "-n", "4"});
  CHECK(no["solvable"] == false);
  CHECK(no["upper"] == 3);
  CHECK(query({"--type", "register", "-n", "1"})["solvable"] == true);
}

TEST_CASE("bounds that differ exit with 3 and say why") {
  const Json queue = query({kSpecs + "queue.cnum"}, 3);
  CHECK(queue["lower"] == 2);
  CHECK(queue["consensus_number"].is_null());
  CHECK(queue["readability"] == "unreadable");
  const Outcome large = run_cnum({"--type", "andor", "--width", "64", "--engine", "enumerate"});
  CHECK(large.code == 3);
  CHECK(has(large.out, "too many"));
}

TEST_CASE("a time-out or a signal prints the bounds reached") {
  const Json late = query(with(kEndless, {"--timeout", "0.5"}), 3);
  CHECK(late["stopped"] == "timeout");
  CHECK(late["upper"] == "inf");
  for (const int signal : {SIGINT, SIGTERM}) {
    const Json stopped = query(with(kEndless, {"--progress"}), 128 + signal, {"", false, signal});
    CHECK(stopped["stopped"] == "interrupt");
    CHECK(stopped["upper"] == "inf");
  }
}

TEST_CASE("a terminal gets a progress line, which is erased") {
  const Outcome outcome = run_cnum(kEndless, {"", true, SIGINT});
  CHECK(has(outcome.err, "at least"));
  CHECK(outcome.err.ends_with("\r\033[K"));
  CHECK(has(outcome.out, "interrupted"));
}

TEST_CASE("list, show, help and version") {
  CHECK(has(run_cnum({"list"}).out, "andorxor"));
  CHECK(query({"list"}).size() > 25);
  CHECK(query({"-", "--width", "4"}, 0, {run_cnum({"show", "lshift"}).out})["consensus_number"] ==
        4);
  CHECK(has(run_cnum({"--help"}).out, "cnum --type andor --width 7"));
  CHECK(run_cnum({"--version"}).out.starts_with("cnum "));
}

TEST_CASE("mistakes are named") {
  check_refused({}, "give --type NAME or a FILE");
  check_refused({"--type", "andro"}, "did you mean 'andor'?");
  check_refused({"show", "qeue"}, "did you mean 'queue'?");
  check_refused({"--type", "andor", "-p", "widht=3"}, "did you mean 'width'?");
  check_refused({"--type", "andor", "--widht", "3"}, "did you mean '--width'?");
  check_refused({"--type", "andor", "--engine", "enumerat"}, "did you mean 'enumerate'?");
  check_refused({"--type", "andor", "--width", "0"}, "does not hold for width = 0");
  check_refused({"--type", "andor", "--width", "3", "-p", "width=4"}, "set twice");
  check_refused({"--type", "andor", "--width", "x"}, "takes an integer");
  check_refused({"--type", "andor", "--threads", "-1"}, "--threads");
  check_refused({"--type", "andor", "--timeout", "nan"}, "--timeout");
  check_refused({"andor"}, "--type andor");
  check_refused({kSpecs}, "cannot read it");
  check_refused({"-"}, "<stdin>:3:12: error: the value is outside 0..3, when inc() runs from x = 3",
                "type t\nstate x: 0..3\nop inc() { x = x + 1 }");
}

TEST_CASE("a result that cannot be written is an error") {
  CHECK(run_cnum({"--type", "register"}, {"", false, 0, "/dev/full"}).code == 2);
}

TEST_CASE("every example has the bounds that its README gives") {
  const std::filesystem::path folder = CNUM_SOURCE_DIR "/examples";
  std::stringstream readme;
  readme << std::ifstream(folder / "README.md").rdbuf();
  int examples = 0;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    if (file.path().extension() == ".md") continue;
    const Json result = Json::parse(run_cnum({file.path(), "--json"}).out);
    const auto text = [](const Json& bound) { return bound == "inf" ? "inf" : bound.dump(); };
    const std::string row = "| `" + file.path().filename().string() + "` | " +
                            text(result["lower"]) + " | " + text(result["upper"]) + " |";
    CHECK_MESSAGE(has(readme.str(), row), row);
    ++examples;
  }
  CHECK(examples >= 4);
}
