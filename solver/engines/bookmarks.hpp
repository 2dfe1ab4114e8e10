// How far each search has come, so that a later run of the same problem can go on from there.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace cnum {

// Thread-safe. A search names its mark after all that the mark's meaning depends on.
class Bookmarks {
 public:
  using Mark = std::vector<std::uint64_t>;
  using Marks = std::map<std::string, Mark>;

  explicit Bookmarks(Marks marks = {}) : marks_(std::move(marks)) {}

  // Empty if there is none.
  [[nodiscard]] Mark get(const std::string& name) const {
    const std::scoped_lock lock(mutex_);
    const auto mark = marks_.find(name);
    return mark == marks_.end() ? Mark{} : mark->second;
  }
  void set(const std::string& name, Mark mark) {
    const std::scoped_lock lock(mutex_);
    marks_[name] = std::move(mark);
  }
  [[nodiscard]] Marks all() const {
    const std::scoped_lock lock(mutex_);
    return marks_;
  }

 private:
  mutable std::mutex mutex_;
  Marks marks_;
};

}  // namespace cnum
