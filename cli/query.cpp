// The solver runs on a thread of its own. This one draws progress, and keeps the promise that a
// time-out or a signal ends the run within a second even if the solver is slow to notice.
#include "cli/query.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <csignal>
#include <filesystem>
#include <mutex>
#include <thread>

#include "cli/exit_code.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "objects/catalog.hpp"
#include "objects/load.hpp"

namespace cnum::cli {
namespace {

constexpr std::chrono::milliseconds kTick{50};
constexpr int kTicksOfGrace = 6;

std::atomic<int> received_signal{0};
std::atomic<Limits*> signalled_limits{nullptr};

void on_signal(int number) {
  received_signal = number;
  signalled_limits.load()->interrupt();
}

// Shared with the solver's thread, which may outlive run_query.
struct Run {
  Options options;
  Limits limits;
  std::mutex mutex;
  std::condition_variable ended;
  std::optional<Spec> spec;
  Result result;
  Activity activity{"loading", std::nullopt};
  std::exception_ptr failure;
  bool done = false;
};

Source source_of(const Options& options) {
  if (options.type) return catalog_source(*options.type);
  const std::string& path = *options.file;
  std::error_code unknown;
  if (path != "-" && !std::filesystem::exists(path, unknown) && !unknown) {
    std::vector<std::string> intents{"list", "show"};
    for (const CatalogEntry& entry : catalog()) {
      if (entry.name == lowercase(path))
        throw InputError(path, "there is no such file; did you mean '--type " + entry.name + "'?");
    }
    throw InputError(path, "there is no such file" + did_you_mean(path, intents));
  }
  return read_source(path);
}

void work(Run& run) {
  const auto locked = [&](auto change) {
    const std::scoped_lock lock(run.mutex);
    change();
  };
  try {
    Spec spec = load(source_of(run.options), run.options.settings);
    locked([&] { run.spec = std::move(spec); });
    const Params params{
        run.options.engine, run.options.processes,
        [&](const Result& result) { locked([&] { run.result = result; }); },
        [&](const Activity& activity) { locked([&] { run.activity = activity; }); }};
    params.on_bounds(solve(*run.spec, params, run.limits));
  } catch (...) {
    locked([&] { run.failure = std::current_exception(); });
  }
  locked([&] { run.done = true; });
  run.ended.notify_one();
}

bool decided(const Result& result, const Options& options) {
  return options.processes ? result.solves(*options.processes).has_value() : result.exact();
}

}  // namespace

int run_query(const Options& options) {
  static Run run;
  run.options = options;
  run.limits.set_threads(options.threads);
  if (options.timeout) run.limits.set_timeout(std::chrono::duration<double>(*options.timeout));
  signalled_limits = &run.limits;
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, on_signal);

  ProgressLine progress(options.progress);
  std::unique_lock lock(run.mutex);
  std::thread(work, std::ref(run)).detach();
  for (int grace = kTicksOfGrace;
       grace > 0 && !run.ended.wait_for(lock, kTick, [] { return run.done; });) {
    progress.show(run.result, run.activity);
    if (run.limits.stop()) --grace;
  }
  progress.erase();
  if (run.failure) std::rethrow_exception(run.failure);

  const int stopped_code = received_signal != 0 ? kSignalled + received_signal : kBoundsOnly;
  if (!run.spec) {
    fmt::print(stderr, "cnum: {} before the type was loaded\n",
               Stopped(run.limits.stop().value()).what());
    return stopped_code;
  }
  Result result = run.result;
  if (!run.done && !decided(result, options)) result.stop_with(run.limits.stop().value());
  for (const std::string& warning : result.warnings)
    fmt::print(stderr, "{}: warning: {}\n", run.spec->source.name, warning);
  write_output((options.json ? json_report : text_report)(*run.spec, result, options.processes));
  return decided(result, options) && received_signal == 0 ? kDecided : stopped_code;
}

}  // namespace cnum::cli
