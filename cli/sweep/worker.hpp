// Work in a process of its own: its limits then hold for it alone, and its failure costs one row.
// The process that makes workers must have a single thread.
#pragma once

#include <sys/types.h>

#include <functional>

#include "solver/verify/read/json.hpp"

namespace cnum::cli {

class Worker {
 public:
  // What the work has of the process that made it.
  struct Parent {
    int channel;
    pid_t process;

    // Both end the worker if the parent is gone.
    void send(const Json& record) const;
    void check() const;
  };

  explicit Worker(const std::function<void(const Parent&)>& work);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  // To be polled for input.
  [[nodiscard]] int channel() const { return channel_; }
  // Takes the keys of what has been sent into `record`. Returns whether the worker has ended.
  bool receive(Json& record);
  // Once it has ended: how, as in "signal 9".
  [[nodiscard]] const std::string& ending() const { return ending_; }
  void interrupt() const;

 private:
  pid_t process_ = -1;
  int channel_ = -1;
  std::string received_;
  std::string ending_;
};

}  // namespace cnum::cli
