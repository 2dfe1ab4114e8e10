// Sweeps. Each point is a query with limits of its own, and several run side by side.
#include <algorithm>

#include "solver/api/inside.hpp"
#include "solver/model/threads.hpp"
#include "solver/report/sweep/sheet.hpp"
#include "solver/store/sweep.hpp"

namespace cnum::api {

struct Rows::Data {
  Columns columns;
  std::vector<Row> rows;
  bool whole = false;
};

namespace {

Request request_over(const cnum::Task& task, const Sweep& asked) {
  Request request = request_of({asked.processes, asked.recoverable, asked.engine});
  request.sweep = true;
  request.ops = task.ops;
  request.subsets = asked.subsets;
  if (asked.subsets == std::size_t{0}) throw InputError("a subset needs at least one update");
  for (const auto& [name, value] : task.settings) {
    if (!asked.values.contains(name)) request.settings.push_back({name, {value}});
  }
  for (const auto& [name, values] : asked.values) {
    if (values.empty()) throw InputError("the parameter " + in_quotes(name) + " has no values");
    Setting& setting = request.settings.emplace_back(Setting{name});
    for (const std::string& value : values) setting.values.push_back(parameter_value(name, value));
  }
  return request;
}

Grid surveyed_grid(const Request& request, const Source& source, Resources resources) {
  if (resources.timeout_seconds)
    resources.timeout_seconds = std::max(kLeastSecondsToSurvey, *resources.timeout_seconds);
  const auto surveyor = std::make_shared<Surveyor>(request, source);
  Watch watch(resources);
  watch.run([surveyor](const Limits& limits) { surveyor->run(limits); });
  const std::optional<Survey> surveyed = surveyor->look();
  if (!surveyed) throw Stopped(watch.cause());
  return {request, source, *surveyed};
}

// Hands the points out to jobs. Each job ends within the grace of a cancellation, as its points do.
class Points {
 public:
  Points(const Grid& grid, const Request& request, const Sweep& asked)
      : grid_(grid),
        request_(request),
        each_{asked.processes, asked.recoverable, asked.engine},
        rows_(grid.size()) {
    const Resources& all = asked.resources;
    // The growth of the process cannot be laid to one point among several.
    jobs_ = all.memory_mib ? 1 : std::min<std::size_t>(threads_of(all), grid.size());
    each_.resources = {static_cast<unsigned>(threads_of(all) / jobs_), all.timeout_seconds,
                       all.memory_mib};
    each_.resources.grace_seconds = all.grace_seconds;
  }

  [[nodiscard]] std::size_t jobs() const { return jobs_; }
  [[nodiscard]] std::size_t done() const { return done_; }
  void cancel() const { each_.resources.cancellation.cancel(); }

  void work() {
    try {
      for (std::size_t point = next_++; point < rows_.size() && !cancelled(); point = next_++) {
        rows_[point] = row_at(point);
        ++done_;
      }
    } catch (...) {
      cancel();
      throw;
    }
  }

  // Requires that all jobs have ended.
  Rows close() {
    Rows::Data data{grid_.columns(), {}, true};
    for (std::optional<Rows::Row>& row : rows_) {
      if (!row || was_cancelled(*row)) data.whole = false;
      if (row) data.rows.push_back(std::move(*row));
    }
    return Rows(std::make_shared<const Rows::Data>(std::move(data)));
  }

 private:
  [[nodiscard]] bool cancelled() const { return each_.resources.cancellation.cancelled(); }

  static bool was_cancelled(const Rows::Row& row) {
    return row.solution && row.solution->stopped() == Stop::Cancelled;
  }

  [[nodiscard]] Rows::Row row_at(std::size_t point) const {
    const cnum::Task task = grid_[point];
    const LatestHeading heading;
    const auto named = [&](Json row) {
      row["type"] = grid_.columns().type;
      return dump(row);
    };
    Watch watch(each_.resources, jobs_);
    try {
      const Solution found = answer(task, each_, watch, heading);
      return {named(row_json(found.data(), request_, task)), found};
    } catch (const std::exception& error) {
      return {named(row_of_error(heading.get(), request_, task, error))};
    }
  }

  const Grid& grid_;
  const Request& request_;
  Query each_;
  std::size_t jobs_ = 1;
  std::vector<std::optional<Rows::Row>> rows_;
  std::atomic<std::size_t> next_{0};
  std::atomic<std::size_t> done_{0};
};

// Prints the rows to `out`.
Sheet filled_sheet(const Rows::Data& data, const std::string& format, const Sheet::Sink& out) {
  Sheet sheet(data.columns, format, std::nullopt, out, [](const std::string&) {});
  for (const Rows::Row& row : data.rows) sheet.add(Json::parse(row.json));
  sheet.finish(data.whole);
  return sheet;
}

}  // namespace

Rows sweep(const Task& task, const Sweep& asked) {
  const cnum::Task inner = task_of(task);
  const Request request = request_over(inner, asked);
  const Grid grid = surveyed_grid(request, inner.source, asked.resources);
  Points points(grid, request, asked);
  std::vector<std::future<void>> jobs;  // their destructors wait for the threads
  jobs.reserve(points.jobs());
  try {
    while (jobs.size() < points.jobs() && !asked.resources.cancellation.cancelled())
      jobs.push_back(in_background([&points] { points.work(); }));
  } catch (const std::system_error&) {
    if (jobs.empty()) throw;
  }
  try {
    Pace pace;
    for (std::future<void>& job : jobs) {
      while (job.wait_for(kTick) != std::future_status::ready) {
        if (asked.resources.cancellation.cancelled()) points.cancel();
        if (asked.resources.on_wait) asked.resources.on_wait();
        if (asked.on_progress && pace.due()) asked.on_progress(points.done(), grid.size());
      }
      job.get();
    }
  } catch (...) {
    points.cancel();
    throw;
  }
  return points.close();
}

const std::vector<Rows::Row>& Rows::all() const { return data_->rows; }
bool Rows::whole() const { return data_->whole; }

std::string Rows::text(const std::string& format) const {
  std::string printed;
  filled_sheet(*data_, one_of("format", format, sheet_formats()),
               [&](const std::string& part) { printed += part; });
  return printed;
}

std::string Rows::figure() const {
  return filled_sheet(*data_, "jsonl", [](const std::string&) {}).figure();
}

}  // namespace cnum::api
