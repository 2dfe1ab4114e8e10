// A thread that is joined when it goes out of scope. Apple's standard library has no std::jthread.
#pragma once

#include <thread>
#include <utility>

namespace cnum {

class JoinedThread {
 public:
  template <typename Work>
  explicit JoinedThread(Work work) : thread_(std::move(work)) {}
  JoinedThread(JoinedThread&&) noexcept = default;
  JoinedThread& operator=(JoinedThread&&) = delete;
  ~JoinedThread() {
    if (thread_.joinable()) thread_.join();
  }

 private:
  std::thread thread_;
};

}  // namespace cnum
