// Work on a thread that its owner may leave behind, and that shut_down() can still find.
#pragma once

#include <functional>
#include <future>
#include <memory>
#include <thread>

#include "objects/limits.hpp"

namespace cnum::api {

class Worker {
 public:
  // After shut_down(), the work is not run, and counts as interrupted.
  Worker(std::function<void(const Limits&)> work, const std::shared_ptr<Limits>& limits);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  // Leaves the work running, if it has not ended.
  ~Worker();

  [[nodiscard]] bool ends_within(std::chrono::milliseconds time) const;
  // Waits, and throws what the work threw.
  void finish();

 private:
  std::future<void> done_;
  std::thread thread_;
};

}  // namespace cnum::api
