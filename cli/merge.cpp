// Joins shards. A witness stands by itself; an upper bound needs every shard, finished.
#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/exit_code.hpp"
#include "cli/output.hpp"
#include "cli/query.hpp"
#include "cli/shard_file.hpp"
#include "cli/supervisor.hpp"
#include "cli/sweep/sheet.hpp"
#include "solver/store/result_json.hpp"
#include "solver/verify/lower/checker.hpp"

namespace cnum::cli {
namespace {

Count shard_number(const Piece& piece, const char* key) {
  return count_from(field(field(piece.result, "shard"), key), in_quotes(key));
}

// By the shard's key `position`, of which there are `total`.
std::map<Count, const Piece*> arrange(const std::vector<Piece>& pieces, const char* position,
                                      Count total) {
  std::map<Count, const Piece*> arranged;
  for (const Piece& piece : pieces) {
    const auto [entry, added] = arranged.emplace(shard_number(piece, position), &piece);
    if (entry->first >= total) throw BadFormat(in_quotes(position) + " is out of range");
    if (!added)
      throw InputError(piece.place,
                       fmt::format("shard {} is given twice; the first is at {}",
                                   shard_number(piece, "index"), entry->second->place));
  }
  return arranged;
}

std::string some(const std::vector<Count>& numbers) {
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min<std::size_t>(numbers.size(), 10); ++i)
    shown.push_back(std::to_string(numbers[i]));
  return join(shown, ", ") + (shown.size() < numbers.size()
                                  ? fmt::format(" and {} more", numbers.size() - shown.size())
                                  : "");
}

int merge_sweep(const Options& options, const std::vector<Piece>& pieces) {
  const Json& first = field(pieces[0].result, "shard");
  const Count points = shard_number(pieces[0], "points");
  const Count count = std::max<Count>(shard_number(pieces[0], "count"), 1);
  const auto rows = arrange(pieces, "point", points);
  Sheet sheet(options, Columns::from(field(first, "columns")));
  std::vector<Count> missing;
  for (Count point = 0; point < points; ++point) {
    if (!rows.contains(point)) {
      missing.push_back(Shard{0, count}.owner(point));
      continue;
    }
    Json row = rows.at(point)->result;
    for (const char* key : {"shard", "checksum"}) row.erase(key);
    sheet.add(std::move(row));
  }
  const int code = sheet.finish(missing.empty());
  if (missing.empty()) return code;
  const std::size_t absent = missing.size();
  std::ranges::sort(missing);
  missing.erase(std::unique(missing.begin(), missing.end()), missing.end());
  fmt::print(stderr, "cnum: {} of {} points are missing, from these shards: {}\n", absent, points,
             some(missing));
  return code == kDecided ? kBoundsOnly : code;
}

// Each shard has shown that its cubes hold no witness of some number, and so of none larger.
void bound_from_above(Result& merged, const std::map<Count, Result>& parts, Count count) {
  std::vector<Count> missing;
  std::vector<Count> unfinished;
  std::optional<ShardClaim> all;
  bool same_plan = true;
  for (Count index = 0; index < count; ++index) {
    if (!parts.contains(index)) {
      missing.push_back(index);
    } else if (const std::optional<ShardClaim>& claim = parts.at(index).shard_claim) {
      same_plan = same_plan && (!all || all->plan == claim->plan);
      if (!all || claim->processes > all->processes) all = claim;
    } else {
      unfinished.push_back(index);
    }
  }
  if (!missing.empty())
    merged.open_because.push_back(
        fmt::format("Of {} shards, these are missing: {}.", count, some(missing)));
  if (!unfinished.empty())
    merged.open_because.push_back(
        fmt::format("Of {} shards, these did not finish: {}.", count, some(unfinished)));
  if (!same_plan)
    merged.open_because.emplace_back(
        "The shards did not split the search in the same way; run them with one version of cnum "
        "and one --memory, or unsplit.");
  if (!merged.open_because.empty() || !all) return;
  if (all->processes <= merged.lower)
    throw std::logic_error("the shards refute what one of them proves");
  merged.upper = all->processes - 1;
  merged.upper_reason = {
      "enumerate",
      fmt::format("all {} shards found a collision in each of their choices for {} processes",
                  count, all->processes)};
}

int merge_query(const Options& options, const std::vector<Piece>& pieces) {
  if (!options.format.empty() && !options.format.starts_with("json"))
    throw InputError("--format " + options.format + " is for the shards of a sweep");
  const Json& first = pieces[0].result;
  Snapshot done{
      std::make_shared<const Spec>(spec_from(first, {pieces[0].place, text_field(first, "spec")}))};
  const Count count = shard_number(pieces[0], "count");
  std::map<Count, Result> parts;
  for (const auto& [index, piece] : arrange(pieces, "index", count))
    parts[index] = result_from(*done.spec, piece->result);
  Result& merged = done.result;
  merged = std::ranges::max_element(parts, {}, [](const auto& part) {
             return part.second.lower;
           })->second;
  merged.shard_claim.reset();
  if (merged.witness &&
      !(merged.witness->sight &&
        std::holds_alternative<Accepted>(check(*done.spec, *merged.witness, process_limits())))) {
    throw InputError("the witness of a shard does not pass the checker");
  }
  Params asked;
  if (first.contains("n")) asked.processes = count_from(first["n"], "'n'");
  if (!asked.answered_by(merged)) bound_from_above(merged, parts, count);
  done.answered = asked.answered_by(merged);
  return deliver(options, done, asked.processes);
}

}  // namespace

int run_merge(const Options& options) {
  check_output_files(options);
  const std::vector<Piece> pieces = read_pieces(options.inputs);
  try {
    return pieces[0].result["shard"].contains("point") ? merge_sweep(options, pieces)
                                                       : merge_query(options, pieces);
  } catch (const BadFormat& error) {
    throw InputError(std::string("a shard's output is damaged: ") + error.what());
  }
}

}  // namespace cnum::cli
