// A file that holds the state of a long run.
#pragma once

#include <chrono>

#include "cli/options.hpp"
#include "solver/store/checkpoint.hpp"

namespace cnum::cli {

// Says when to save: each second at first, and then after each hundredth of the time so far.
class Schedule {
 public:
  bool due();

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point last_ = start_;
};

class Checkpoint {
 public:
  // Reads the file, if there is one. Throws InputError, and leaves it as it is, if it is damaged or
  // is of another problem.
  Checkpoint(const Options& options, const Source& source);

  // Null at first.
  [[nodiscard]] const Json& state() const { return state_; }
  // Throws InputError, and leaves the last state, if the file cannot be written.
  void save(Json state);

 private:
  std::string path_;
  CheckpointFormat format_;
  Json state_;
};

}  // namespace cnum::cli
