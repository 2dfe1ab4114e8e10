#include "solver/api/watch.hpp"

#include <future>

#include "objects/source.hpp"
#include "solver/model/joined_thread.hpp"

namespace cnum::api {
namespace {

constexpr std::chrono::milliseconds kTick{5};
constexpr unsigned kMaxThreads = 1024;
constexpr std::size_t kMaxMib = std::size_t{1} << 30;

}  // namespace

const Spec& spec_of(const Type& type) {
  if (!type) throw InputError("there is no type to solve");
  return *type;
}

Watch::Watch(const Resources& resources) : cancellation_(resources.cancellation) {
  limits_.set_threads(resources.threads > 0 ? std::min(resources.threads, kMaxThreads)
                                            : available_cores());
  // No time at all, if it is not a positive number.
  if (const std::optional<double> seconds = resources.timeout_seconds)
    limits_.set_timeout(std::chrono::duration<double>(*seconds > 0 ? *seconds : 0));
  if (!resources.memory_mib) return;
  if (*resources.memory_mib == 0 || *resources.memory_mib > kMaxMib)
    throw InputError("memory_mib is out of range");
  limits_.set_memory(*resources.memory_mib << 20);
  most_resident_ = resident_memory() + limits_.memory();
}

void Watch::look() {
  if (limits_.stop()) return;
  if (cancellation_.cancelled()) {
    limits_.interrupt();
  } else if (most_resident_ && resident_memory() > *most_resident_) {
    limits_.interrupt(cnum::Stop::Memory);
  }
}

void Watch::run(const std::function<void(const Limits&)>& work, const std::function<void()>& tick) {
  look();
  std::packaged_task<void()> task([&] { work(limits_); });
  std::future<void> done = task.get_future();
  const JoinedThread worker(std::move(task));
  try {
    while (done.wait_for(kTick) != std::future_status::ready) {
      look();
      if (tick) tick();
    }
  } catch (...) {
    limits_.interrupt();
    throw;
  }
  done.get();
}

}  // namespace cnum::api
