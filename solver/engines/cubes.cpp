#include "solver/engines/cubes.hpp"

#include <algorithm>
#include <chrono>

#include <map>
#include <mutex>
#include <system_error>
#include <utility>

#include "solver/model/threads.hpp"

namespace cnum {
namespace {

// A search that ends sooner than this is not worth a second thread.
constexpr Effort kSoloEffort = 300;

// Takes outcomes in any order and commits them in the order of the cubes.
class Ledger {
 public:
  Ledger(CubeSearch& cubes, Effort& effort)
      : horizon(cubes.count), cubes_(cubes), effort_(effort) {}

  // Returns the number of exhausted cubes.
  std::size_t record(std::size_t index, CubeOutcome outcome, std::exception_ptr failure) {
    const std::scoped_lock lock(mutex_);
    if (index >= horizon) return cubes_.next;
    if (!outcome.exhausted) horizon = index + 1;
    early_.emplace(index, Entry{std::move(outcome), std::move(failure)});
    while (cubes_.next < horizon && !early_.empty() && early_.begin()->first == cubes_.next) {
      last_ = std::move(early_.extract(early_.begin()).mapped());
      effort_ -= last_.outcome.spent;
      if (last_.outcome.exhausted) ++cubes_.next;
      if (!last_.outcome.exhausted || effort_ <= 0) horizon = cubes_.next;
    }
    return cubes_.next;
  }

  std::optional<Witness> close() {
    if (last_.failure) std::rethrow_exception(last_.failure);
    return std::move(last_.outcome.witness);
  }

  std::atomic<std::size_t> horizon;  // cubes from here on no longer matter

 private:
  struct Entry {
    CubeOutcome outcome;
    std::exception_ptr failure;
  };

  std::mutex mutex_;
  CubeSearch& cubes_;
  Effort& effort_;
  std::map<std::size_t, Entry> early_;
  Entry last_;
};

}  // namespace

std::optional<Witness> CubeSearch::run(const Problem& problem, Effort& effort,
                                       const std::function<CubeOutcome(const CubeTask&)>& search) {
  if (effort <= 0) return std::nullopt;
  // A cube with no witness of n processes has none of more.
  const bool marked = problem.bookmarks != nullptr && !mark.empty();
  const Bookmarks::Mark earlier = marked ? problem.bookmarks->get(mark) : Bookmarks::Mark{};
  const bool ahead = earlier.size() == 2 && earlier[0] > processes;
  if (earlier.size() == 2 && !ahead) next = std::clamp<std::size_t>(earlier[1], next, count);
  const Effort allowance = effort;
  std::atomic<std::size_t> unclaimed = next;
  Ledger ledger(*this, effort);

  const auto work = [&](unsigned worker, const std::function<void()>& recruit) {
    Effort spent = 0;
    auto reported = std::chrono::steady_clock::time_point::min();
    for (std::size_t index = unclaimed++; index < ledger.horizon; index = unclaimed++) {
      CubeOutcome outcome;
      std::exception_ptr failure;
      try {
        if (shard && !shard->owns(index)) {
          outcome.exhausted = true;
        } else {
          problem.limits.poll();
          outcome = search({index, worker, allowance, &ledger.horizon, recruit});
        }
      } catch (...) {
        failure = std::current_exception();
      }
      spent += outcome.spent;
      if (recruit && spent > kSoloEffort) recruit();
      const std::size_t done = ledger.record(index, std::move(outcome), failure);
      const auto now = std::chrono::steady_clock::now();
      if (worker == 0 && now >= reported + std::chrono::milliseconds(50)) {
        problem.report({activity, static_cast<double>(done) / static_cast<double>(count)});
        if (marked && !ahead) problem.bookmarks->set(mark, {processes, done});
        reported = now;
      }
    }
  };

  {
    const std::size_t threads = std::min<std::size_t>(problem.limits.threads(), count - next);
    std::vector<std::future<void>> helpers;  // their destructors wait for the threads
    helpers.reserve(threads);
    bool recruited = false;
    const auto recruit = [&] {
      if (std::exchange(recruited, true) || allowance <= kSoloEffort) return;
      try {
        for (unsigned worker = 1; worker < threads; ++worker)
          helpers.push_back(in_background([&work, worker] { work(worker, {}); }));
      } catch (const std::system_error&) {
        // Fewer threads reach the same outcome.
      }
    };
    if (!starts_alone) recruit();
    work(0, recruit);
    for (std::future<void>& helper : helpers) helper.get();
  }
  if (marked && !ahead) problem.bookmarks->set(mark, {processes, next});
  return ledger.close();
}

}  // namespace cnum
