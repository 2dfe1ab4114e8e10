// Writing results. A result that could not be written must not pass for one that was, so these
// throw InputError.
#pragma once

#include "cli/options.hpp"

namespace cnum::cli {

void write_output(const std::string& text);
// Replaces the file at once and for good, or leaves it as it was.
void write_file(const std::string& path, const std::string& text);
// Before any work is done: each file that the options name can be written, and is no other's.
void check_output_files(const Options& options);

void print_warnings(const std::string& place, const std::vector<std::string>& warnings);

}  // namespace cnum::cli
