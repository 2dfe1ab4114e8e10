// Runs the real binary as a user would.
#pragma once

#include <string>
#include <vector>

namespace cnum::test {

struct Launch {
  std::string input;
  bool terminal = false;  // standard error is one
  int signal = 0;         // sent when something first appears on standard error
  const char* output_path = nullptr;
};

struct Outcome {
  int code = 0;  // negative if a signal killed it
  std::string out;
  std::string err;
};

Outcome run_cnum(std::vector<std::string> arguments, const Launch& launch = {});

}  // namespace cnum::test
