// One point of a sweep, in a process of its own: its limits then hold for it alone, and its failure
// costs one row. The process that makes workers must have a single thread.
#pragma once

#include <sys/types.h>

#include "cli/task.hpp"

namespace cnum::cli {

class Worker {
 public:
  // `options` has this worker's share of the threads and the memory.
  Worker(const Options& options, Task task, const Json& resumed);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  // To be polled for input.
  [[nodiscard]] int channel() const { return channel_; }
  // Takes what has been sent into `record`, under "state" and "row". Returns whether the worker has
  // ended; it has then left a row.
  bool receive(Json& record);
  void interrupt() const;

 private:
  const Options& options_;
  Task task_;
  pid_t process_ = -1;
  int channel_ = -1;
  std::string received_;
};

}  // namespace cnum::cli
