#include "cli/task.hpp"

#include <filesystem>
#include <mutex>

#include "cli/supervisor.hpp"
#include "objects/catalog.hpp"
#include "objects/load.hpp"
#include "solver/store/result_json.hpp"

namespace cnum::cli {
namespace {

Source source_of(const Options& options) {
  if (options.type) return catalog_source(*options.type);
  const std::string& path = options.file.value();
  std::error_code unknown;
  if (path == "-" || std::filesystem::exists(path, unknown) || unknown) return read_source(path);
  for (const CatalogEntry& entry : catalog()) {
    if (entry.name != lowercase(path)) continue;
    if (options.command == Command::Protocol) return entry.source;
    throw InputError(path, "there is no such file; did you mean '--type " + entry.name + "'?");
  }
  throw InputError(path,
                   "there is no such file" + did_you_mean(path, {"list", "show", "check", "verify",
                                                                 "protocol", "sweep", "merge"}));
}

Bookmarks::Marks marks_from(const Json& state) {
  Bookmarks::Marks marks;
  if (state.is_null()) return marks;
  for (const auto& mark : field(state, "marks").items())
    marks[mark.key()] = numbers_from<std::uint64_t>(mark.value(), "a mark");
  return marks;
}

// Shared with the solver's thread, which may outlive run_task.
struct Run {
  explicit Run(const Json& state) : bookmarks(marks_from(state)) {}

  std::mutex mutex;
  Snapshot snapshot;
  Params params;
  Bookmarks bookmarks;

  template <typename Change>
  void change(Change change_snapshot) {
    const std::scoped_lock lock(mutex);
    change_snapshot(snapshot);
  }

  Snapshot look() {
    // The marks are taken first, so that they are never ahead of the bounds.
    Bookmarks::Marks marks = bookmarks.all();
    const std::scoped_lock lock(mutex);
    Snapshot copy = snapshot;
    copy.marks = std::move(marks);
    copy.answered = params.answered_by(copy.result);
    return copy;
  }
};

Snapshot run(const Options& options, const Task& task, const Json& resumed,
             const std::function<void(const Look&)>& tick) {
  const auto spec = std::make_shared<const Spec>(supervised([task] { return task.load(); }));
  const auto run = std::make_shared<Run>(resumed);
  Run& shared = *run;
  run->snapshot.spec = spec;
  run->snapshot.result.condition = options.condition;
  run->params = {options.engine,
                 options.processes,
                 [&shared](const Result& result) {
                   shared.change([&](Snapshot& now) { now.result = result; });
                 },
                 [&shared](const Activity& activity) {
                   shared.change([&](Snapshot& now) { now.activity = activity; });
                 },
                 options.condition,
                 options.command == Command::Query ? options.shard : std::nullopt,
                 std::nullopt,
                 &run->bookmarks};
  if (!resumed.is_null()) run->params.resumed = result_from(*spec, field(resumed, "result"));

  const Look look = [&] { return run->look(); };
  const bool ended =
      supervise([run, spec] { run->params.on_bounds(solve(*spec, run->params, process_limits())); },
                [&] { tick(look); });
  Snapshot last = look();
  if (!ended && !last.answered && !last.result.stop)
    last.result.stop_with(process_limits().stop().value());
  return last;
}

}  // namespace

Task Task::of(const Options& options) {
  // Standard input may be slow, and a limit must still end the run.
  Task task{options.file == "-" && options.command != Command::Sweep
                ? supervised([&options] { return source_of(options); })
                : source_of(options),
            {},
            options.ops};
  for (const Setting& setting : options.settings)
    task.settings.push_back({setting.name, setting.values.front()});
  return task;
}

Spec Task::load() const {
  Spec spec = cnum::load(source, settings);
  if (ops) spec.keep_updates(*ops);
  return spec;
}

Json Snapshot::state(const Options& options) const {
  Json saved = full_result_json(*spec, result, options.processes);
  saved.erase("spec");
  return {{"result", std::move(saved)}, {"marks", marks}};
}

bool Snapshot::includes(const Json& earlier) const {
  if (earlier.is_null()) return true;
  const Json& bounds = field(earlier, "result");
  return result.lower >= count_from(field(bounds, "lower"), "'lower'") &&
         result.upper <= count_from(field(bounds, "upper"), "'upper'") &&
         (result.shard_claim || !bounds.contains("claim"));
}

Snapshot run_task(const Options& options, const Task& task, const Json& resumed,
                  const std::function<void(const Look&)>& tick) {
  try {
    return run(options, task, resumed, tick);
  } catch (const BadFormat& error) {
    throw InputError(options.checkpoint.value_or("cnum"),
                     std::string("the checkpoint is damaged: ") + error.what());
  }
}

}  // namespace cnum::cli
