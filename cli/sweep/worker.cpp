#include "cli/sweep/worker.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "cli/output.hpp"

namespace cnum::cli {

void Worker::Parent::send(const Json& record) const {
  if (write_all(channel, dump(record)) != 0) std::_Exit(1);
}

void Worker::Parent::check() const {
  if (getppid() != process) std::_Exit(1);
}

Worker::Worker(const std::function<void(const Parent&)>& work) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  if (pipe(ends.data()) != 0 || (process_ = fork()) < 0)
    throw InputError("cannot start a process: " + std::generic_category().message(errno));
  if (process_ == 0) {
    try {
      // A reader of the table must not wait for a worker to end.
      dup2(ends[1], STDOUT_FILENO);
      close(ends[0]);
      work({ends[1], parent});
    } catch (...) {
      std::_Exit(1);
    }
    std::_Exit(0);
  }
  close(ends[1]);
  channel_ = ends[0];
}

Worker::~Worker() {
  close(channel_);
  if (process_ < 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

void Worker::interrupt() const { kill(process_, SIGTERM); }

bool Worker::receive(Json& record) {
  std::array<char, 1 << 16> buffer{};
  const ssize_t count = read(channel_, buffer.data(), buffer.size());
  if (count < 0 && errno == EINTR) return false;
  if (count > 0) {
    received_.append(buffer.data(), count);
    for (std::size_t end = 0; (end = received_.find('\n')) != std::string::npos;
         received_.erase(0, end + 1))
      record.update(Json::parse(received_.substr(0, end)));
    return false;
  }
  int status = 0;
  waitpid(std::exchange(process_, -1), &status, 0);
  ending_ = WIFSIGNALED(status) ? fmt::format("signal {}", WTERMSIG(status))
                                : fmt::format("code {}", WEXITSTATUS(status));
  return true;
}

}  // namespace cnum::cli
