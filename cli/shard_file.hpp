// What a shard prints: results, one a line, each with a "shard" key and a checksum.
#pragma once

#include "cli/options.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum::cli {

// `more` joins the "shard" key.
Json as_shard(Json result, const Options& options, const Source& source,
              const Json& more = Json::object());

struct Piece {
  std::string place;  // the file and the line
  Json result;
};

// Throws InputError unless the pieces are whole, and of one problem and one number of shards.
std::vector<Piece> read_pieces(const std::vector<std::string>& paths);

}  // namespace cnum::cli
