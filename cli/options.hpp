// The command line, checked and converted.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "solver/witness.hpp"

namespace cnum::cli {

enum class Command : std::uint8_t { Query, List, Show, Print };

struct Options {
  Command command = Command::Query;
  std::string text;  // for Print: the help or the version
  std::optional<std::string> type;
  std::optional<std::string> file;
  std::vector<Parameter> settings;
  std::optional<Count> processes;
  std::string engine = "auto";
  unsigned threads = 1;
  std::optional<double> timeout;
  bool json = false;
  bool progress = false;
};

// Throws InputError.
Options parse_options(int argc, const char* const* argv);

}  // namespace cnum::cli
