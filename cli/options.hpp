// The command line, checked and converted.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/driver/request.hpp"
#include "solver/driver/solve.hpp"

namespace cnum::cli {

enum class Command : std::uint8_t {
  Query,
  List,
  Show,
  Check,
  Verify,
  Protocol,
  Sweep,
  Merge,
  Print
};

struct Options : Request {
  Command command = Command::Query;
  std::string text;  // for Print: the help or the version

  std::optional<std::string> type;
  std::optional<std::string> file;
  std::optional<std::string> expect;

  unsigned threads = 1;
  std::optional<double> timeout;
  std::optional<std::size_t> memory;  // bytes
  std::optional<std::string> checkpoint;

  bool json = false;
  bool explain = false;
  bool progress = false;
  bool stats = false;
  std::string format;  // empty for the command's default
  std::optional<std::string> certificate;
  std::optional<std::string> svg;
  std::optional<std::string> smtlib;
  std::optional<std::string> coq;

  std::vector<std::string> inputs;  // of verify and merge
};

// Throws InputError.
Options parse_options(int argc, const char* const* argv);

}  // namespace cnum::cli
