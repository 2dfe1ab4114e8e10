// The table of a sweep or of a merge, on standard output.
#pragma once

#include "cli/options.hpp"
#include "solver/report/sweep/sheet.hpp"

namespace cnum::cli {

Sheet open_sheet(const Options& options, const Columns& columns);
// Also writes the figure, and returns the exit code.
int close_sheet(const Options& options, Sheet& sheet, bool whole);

}  // namespace cnum::cli
