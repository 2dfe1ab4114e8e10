// The real binary, for the tests of the command line.
#pragma once

#include <doctest/doctest.h>
#include <nlohmann/json.hpp>

#include <sstream>

#include "tests/support/child.hpp"

namespace cnum::test {

using Json = nlohmann::json;
using Arguments = std::vector<std::string>;

inline Arguments with(Arguments arguments, const Arguments& more) {
  arguments.insert(arguments.end(), more.begin(), more.end());
  return arguments;
}

inline Arguments words(const std::string& line) {
  std::istringstream in(line);
  return {std::istream_iterator<std::string>(in), {}};
}

inline Outcome run_cnum(const Arguments& arguments, const Launch& launch = {}) {
  return run_program(with({CNUM_BINARY}, arguments), launch);
}

inline Outcome with_cnum_on_path(const Scratch& scratch, const std::string& script) {
  return scratch.shell("mkdir -p .bin && ln -sf '" CNUM_BINARY
                       "' .bin/cnum && export PATH=$PWD/.bin:$PATH CNUM=cnum\n" +
                       script);
}

inline std::string printed(const Arguments& arguments, int code = 0, const Launch& launch = {}) {
  const Outcome outcome = run_cnum(arguments, launch);
  INFO(outcome.out, outcome.err);
  CHECK(outcome.code == code);
  return outcome.out;
}

inline Json query(const Arguments& arguments, int code = 0, const Launch& launch = {}) {
  return Json::parse(printed(with(arguments, {"--json"}), code, launch));
}

inline void check_refused(const Arguments& arguments, const std::string& cause,
                          const std::string& input = "") {
  const Outcome outcome = run_cnum(arguments, {input});
  INFO(outcome.err);
  CHECK(outcome.code == 2);
  CHECK(outcome.out.empty());
  CHECK(has(outcome.err, cause));
}

}  // namespace cnum::test
