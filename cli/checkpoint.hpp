// A file that holds the state of a long run, in the format cnum-checkpoint/1.
#pragma once

#include <chrono>

#include "cli/task.hpp"

namespace cnum::cli {

// All that decides what a run computes, by name; not its limits, nor how it prints.
Json problem_of(const Options& options, const Source& source);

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
  Json problem_;
  Json state_;
};

}  // namespace cnum::cli
