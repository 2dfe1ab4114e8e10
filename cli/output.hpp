#pragma once

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "objects/source.hpp"

namespace cnum::cli {

// A result that could not be written must not pass for one that was.
inline void write_output(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

}  // namespace cnum::cli
