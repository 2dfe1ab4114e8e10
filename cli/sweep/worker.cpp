#include "cli/sweep/worker.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "cli/checkpoint.hpp"
#include "cli/output.hpp"
#include "cli/supervisor.hpp"
#include "objects/load.hpp"
#include "solver/store/result_json.hpp"

namespace cnum::cli {
namespace {

Json row_of(const Spec& spec, const Result& result, const Options& options, const Task& task,
            const char* status) {
  Json row = result_json(spec, result, options.processes);
  for (const auto& [name, value] : task.settings) row["params"][name] = integer_json(value);
  if (task.ops) row["ops"] = *task.ops;
  row["recoverable"] = is_recording(options.condition);
  row["status"] = status;
  return row;
}

Json row_without_bounds(const Options& options, const Task& task, const char* status,
                        const std::string& message) {
  Json row = row_of(load_heading(task.source, task.settings), {}, options, task, status);
  row["lower"] = row["upper"] = nullptr;
  if (row.contains("solvable")) row["solvable"] = nullptr;
  row["error"] = message;
  return row;
}

// Writes records to standard output, one a line.
void work(const Options& options, const Task& task, const Json& resumed, pid_t parent) {
  Json record;
  try {
    apply_limits(options);
    Schedule schedule;
    const auto note = [&](const Snapshot& now) {
      if (options.checkpoint && includes(now.result, resumed))
        record["state"] = state_json(now, options.processes);
    };
    const Snapshot done = run_task(options, task, resumed, [&](const Look& look) {
      if (getppid() != parent) std::_Exit(1);
      if (!options.checkpoint || !schedule.due()) return;
      note(look());
      if (!record.is_null()) write_output(dump(record));
    });
    note(done);
    record["row"] =
        row_of(*done.spec, done.result, options, task, done.answered ? "decided" : "bounds");
  } catch (const UnmetRequirement& error) {
    record["row"] = row_without_bounds(options, task, "excluded", error.what());
  } catch (const InputError& error) {
    record["row"] = row_without_bounds(options, task, "error", error.what());
  } catch (const Stopped&) {
    Result nothing;
    nothing.stop_with(process_limits().stop().value());
    Spec heading;
    heading.name = task.source.name;
    record["row"] = row_of(heading, nothing, options, task, "bounds");
  } catch (const std::exception& error) {
    record["row"] = row_without_bounds(options, task, "failed",
                                       std::string("cnum: internal error: ") + error.what());
  }
  write_output(dump(record));
}

}  // namespace

Worker::Worker(const Options& options, Task task, const Json& resumed)
    : options_(options), task_(std::move(task)) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  if (pipe(ends.data()) != 0 || (process_ = fork()) < 0)
    throw InputError("cannot start a process: " + std::generic_category().message(errno));
  if (process_ == 0) {
    try {
      dup2(ends[1], STDOUT_FILENO);
      work(options_, task_, resumed, parent);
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
  if (!record.contains("row")) {
    record["row"] = row_without_bounds(
        options_, task_, "failed",
        fmt::format("cnum: a point's process ended with {} {}",
                    WIFSIGNALED(status) ? "signal" : "code",
                    WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status)));
  }
  return true;
}

}  // namespace cnum::cli
