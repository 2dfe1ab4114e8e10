#include "cli/sweep/printing.hpp"

#include "cli/exit_code.hpp"
#include "cli/files.hpp"
#include "cli/output.hpp"

namespace cnum::cli {

Sheet open_sheet(const Options& options, const Columns& columns) {
  return {columns, options.format.empty() ? "table" : options.format, options.expect, write_output,
          print_aside};
}

int close_sheet(const Options& options, Sheet& sheet, bool whole) {
  const Sheet::Outcome outcome = sheet.finish(whole);
  if (options.svg) write_file(*options.svg, sheet.figure());
  switch (outcome) {
    case Sheet::Outcome::Decided: return kDecided;
    case Sheet::Outcome::BoundsOnly: return kBoundsOnly;
    case Sheet::Outcome::Error: return kBadInput;
    case Sheet::Outcome::Contradicted: return kContradicted;
    case Sheet::Outcome::Failed: break;
  }
  return kInternalError;
}

}  // namespace cnum::cli
