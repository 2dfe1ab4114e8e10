#include "cli/checkpoint.hpp"

#include <algorithm>
#include <filesystem>

#include "cli/files.hpp"
#include "objects/load.hpp"

namespace cnum::cli {

bool Schedule::due() {
  using Duration = std::chrono::steady_clock::duration;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_ <
      std::clamp<Duration>((now - start_) / 100, std::chrono::seconds(1), std::chrono::minutes(1)))
    return false;
  last_ = now;
  return true;
}

Checkpoint::Checkpoint(const Options& options, const Source& source)
    : path_(options.checkpoint.value()), format_(options, source) {
  std::error_code unknown;
  if (!std::filesystem::exists(path_, unknown)) return;
  state_ = format_.read(read_source(path_, kMaxStoredBytes));
}

void Checkpoint::save(Json state) {
  if (state == state_) return;
  write_file(path_, format_.write(state));
  state_ = std::move(state);
}

}  // namespace cnum::cli
