// cnum merge: reads the outputs of shards, and prints what they add up to.
#include "solver/driver/merge.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/exit_code.hpp"
#include "cli/files.hpp"
#include "cli/output.hpp"
#include "cli/query.hpp"
#include "cli/supervisor.hpp"
#include "cli/sweep/printing.hpp"
#include "objects/load.hpp"
#include "solver/store/shard.hpp"

namespace cnum::cli {
namespace {

int print_sweep(const Options& options, const MergedSweep& merged) {
  Sheet sheet = open_sheet(options, merged.columns);
  for (const Json& row : merged.rows) sheet.add(row);
  const int code = close_sheet(options, sheet, merged.missing.empty());
  if (merged.missing.empty()) return code;
  print_aside(fmt::format("cnum: {} of {} points are missing, from these shards: {}",
                          merged.points - merged.rows.size(), merged.points,
                          some_shards(merged.missing)));
  return code == kDecided ? kBoundsOnly : code;
}

int print_query(const Options& options, const MergedQuery& merged) {
  if (!options.format.empty() && !options.format.starts_with("json"))
    throw InputError("--format " + options.format + " is for the shards of a sweep");
  return deliver(options, merged.done, merged.processes);
}

}  // namespace

int run_merge(const Options& options) {
  check_output_files(options);
  std::vector<Source> files;
  files.reserve(options.inputs.size());
  for (const std::string& path : options.inputs)
    files.push_back(read_source(path, kMaxStoredBytes));
  try {
    return match(
        merge_shards(files, process_limits()),
        [&](const MergedQuery& merged) { return print_query(options, merged); },
        [&](const MergedSweep& merged) { return print_sweep(options, merged); });
  } catch (const BadFormat& error) {
    throw InputError(std::string("a shard's output is damaged: ") + error.what());
  }
}

}  // namespace cnum::cli
