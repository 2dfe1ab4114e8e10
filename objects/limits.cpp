#include "objects/limits.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <thread>

namespace cnum {
namespace {

std::size_t default_memory() {
  static const std::size_t bytes = std::min(usable_memory() / 2, std::size_t{2} << 30);
  return bytes;
}

}  // namespace

Stopped::Stopped(Stop cause)
    : std::runtime_error(cause == Stop::Timeout  ? "the time limit was reached"
                         : cause == Stop::Memory ? "the memory limit was reached"
                                                 : "the run was interrupted") {}

Limits::Limits() : memory_(default_memory()) {}

void Limits::set_timeout(std::chrono::duration<double> from_now) {
  const std::chrono::duration<double> century = std::chrono::years(100);
  deadline_ = std::chrono::steady_clock::now() +
              std::chrono::duration_cast<std::chrono::nanoseconds>(std::min(from_now, century));
}

std::optional<Stop> Limits::stop() const {
  if (interrupted_) return cause_.load();
  if (deadline_ && std::chrono::steady_clock::now() >= *deadline_) return Stop::Timeout;
  return std::nullopt;
}

void Limits::poll() const {
  if (const auto cause = stop()) throw Stopped(*cause);
}

// Each line is ID:CONTROLLERS:GROUP, with no controllers in version 2. A limit binds all the groups
// below its own. In a container the mount begins at an inner group, whose limit is then at the top.
std::optional<std::size_t> cgroup_memory(const std::string& membership, const std::string& mount) {
  std::optional<std::size_t> least;
  const auto read_upwards = [&](const std::string& folder, std::string group, const char* file) {
    for (;; group.erase(group.rfind('/'))) {
      std::size_t bytes = 0;
      if (std::ifstream(folder + group + file) >> bytes)
        least = std::min(bytes, least.value_or(bytes));
      if (group.find('/') == std::string::npos) return;
    }
  };
  std::ifstream lines(membership);
  for (std::string id, controllers, group; std::getline(lines, id, ':') &&
                                           std::getline(lines, controllers, ':') &&
                                           std::getline(lines, group);) {
    if (controllers.empty()) read_upwards(mount, group, "/memory.max");
    if (("," + controllers + ",").find(",memory,") != std::string::npos)
      read_upwards(mount + "/memory", group, "/memory.limit_in_bytes");
  }
  return least;
}

std::size_t usable_memory() {
  std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) *
                      static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
    bytes = std::min<std::size_t>(bytes, address_space.rlim_cur);
  }
  return std::min(bytes, cgroup_memory("/proc/self/cgroup", "/sys/fs/cgroup").value_or(bytes));
}

std::size_t resident_memory() {
  std::size_t mapped = 0;
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> mapped >> pages;
  return pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

unsigned available_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) {
    return static_cast<unsigned>(CPU_COUNT(&cores));
  }
#endif
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace cnum
