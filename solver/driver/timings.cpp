#include "solver/driver/timings.hpp"

#include <algorithm>

namespace cnum {

Timings::Turn::Turn(Timings* timings, const std::string& part) : timings_(timings) {
  if (timings_ == nullptr) return;
  const std::scoped_lock lock(timings_->mutex_);
  std::vector<Entry>& entries = timings_->entries_;
  while (entry_ < entries.size() && entries[entry_].timing.part != part) ++entry_;
  if (entry_ == entries.size()) entries.push_back({{part}});
  Entry& entry = entries[entry_];
  entry.timing.seconds -= timings_->now();
  ++entry.timing.turns;
  ++entry.open;
}

Timings::Turn::~Turn() {
  if (timings_ == nullptr) return;
  const std::scoped_lock lock(timings_->mutex_);
  Entry& entry = timings_->entries_[entry_];
  entry.timing.seconds += timings_->now();
  --entry.open;
}

std::vector<Timing> Timings::all() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Timing> timings;
  for (const Entry& entry : entries_) {
    timings.push_back(entry.timing);
    timings.back().seconds += entry.open * now();
  }
  std::ranges::stable_sort(timings, std::greater{}, &Timing::seconds);
  return timings;
}

double Timings::now() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

}  // namespace cnum
