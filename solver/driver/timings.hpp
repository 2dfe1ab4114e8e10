// Where the time of a run went. It is only reported: no turn depends on it.
#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <vector>

namespace cnum {

// Of an engine, or of another part of the run.
struct Timing {
  std::string part;
  double seconds = 0;  // on the wall clock
  std::size_t turns = 0;
};

// Thread-safe.
class Timings {
 public:
  // Counts its own life towards the part. `timings` may be null.
  class Turn {
   public:
    Turn(Timings* timings, const std::string& part);
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn();

   private:
    Timings* timings_;
    std::size_t entry_ = 0;
  };

  // The longest first. A turn that has not ended counts up to now.
  [[nodiscard]] std::vector<Timing> all() const;

 private:
  struct Entry {
    Timing timing;  // with the start of each open turn taken off its seconds
    int open = 0;
  };

  [[nodiscard]] double now() const;

  const std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  mutable std::mutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace cnum
