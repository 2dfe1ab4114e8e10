#include "cli/shard_file.hpp"

#include <fmt/core.h>

#include <sstream>

#include "cli/checkpoint.hpp"
#include "objects/decode.hpp"
#include "objects/load.hpp"

namespace cnum::cli {
namespace {

constexpr const char* kFormat = "cnum-shard/1";

Json read_piece(const std::string& place, const std::string& line) {
  Json json;
  try {
    json = read_json({place, line});
  } catch (const InputError&) {
    throw InputError(place, "this line is cut short, or is not the output of a shard");
  }
  if (!json.is_object() || !json["shard"].is_object() || json["shard"]["format"] != kFormat) {
    throw InputError(place,
                     std::string("this is not the output of a shard, in the format ") + kFormat);
  }
  const Json stored = json["checksum"];
  json.erase("checksum");
  if (stored != checksum(json))
    throw InputError(place, "this result changed after its shard printed it");
  return json;
}

}  // namespace

Json as_shard(Json result, const Options& options, const Source& source, const Json& more) {
  Json shard{{"format", kFormat},
             {"index", options.shard->index},
             {"count", options.shard->count},
             {"problem", checksum(problem_of(options, source))}};
  shard.update(more);
  result["shard"] = std::move(shard);
  result["checksum"] = checksum(result);
  return result;
}

std::vector<Piece> read_pieces(const std::vector<std::string>& paths) {
  std::vector<Piece> pieces;
  for (const std::string& path : paths) {
    std::istringstream lines(decode(read_source(path, kMaxStoredBytes).text));
    std::size_t number = 0;
    for (std::string line; std::getline(lines, line);) {
      const std::string place = fmt::format("{}:{}", path, ++number);
      if (line.find_first_not_of(" \t") == std::string::npos) continue;
      pieces.push_back({place, read_piece(place, line)});
      Json& first = pieces.front().result["shard"];
      Json& last = pieces.back().result["shard"];
      if (last["problem"] != first["problem"])
        throw InputError(place, "this shard is of another problem than " + pieces.front().place);
      if (last["count"] != first["count"])
        throw InputError(place, "this shard is of another split than " + pieces.front().place);
    }
  }
  if (pieces.empty()) throw InputError("the files hold no result");
  return pieces;
}

}  // namespace cnum::cli
