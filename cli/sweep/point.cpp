#include "cli/sweep/point.hpp"

#include "cli/checkpoint.hpp"
#include "cli/supervisor.hpp"
#include "cli/task.hpp"
#include "solver/report/expectation.hpp"
#include "solver/store/result_json.hpp"
#include "solver/store/sweep.hpp"

namespace cnum::cli {
namespace {

Json survey_record(Options options, const Source& source) {
  if (options.timeout) options.timeout = std::max(*options.timeout, kLeastSecondsToSurvey);
  apply_limits(options);
  const auto surveyor = std::make_shared<Surveyor>(options, source);
  try {
    if (supervise([surveyor] { surveyor->run(process_limits()); }) && options.expect)
      expected_value(*options.expect, parameters_json(surveyor->look()->heading.parameters));
  } catch (const InputError& error) {
    return {{"error", error.what()}};
  } catch (const Stopped&) {
    // Part of a survey may do.
  }
  const std::optional<Survey> surveyed = surveyor->look();
  if (!surveyed || received_signal() != 0)
    return {{"stopped", name_of(process_limits().stop().value())}};
  return {{"type", surveyed->heading.name},
          {"parameters", surveyed->heading.parameter_names},
          {"operations", surveyed->heading.operation_names},
          {"updates", surveyed->updates}};
}

}  // namespace

Grid surveyed_grid(const Options& options) {
  Source source = task_of(options).source;
  Worker worker([&](const Worker::Parent& parent) { parent.send(survey_record(options, source)); });
  Json record = Json::object();
  while (!worker.receive(record)) {
  }
  if (record.contains("error")) throw InputError(std::runtime_error(text_field(record, "error")));
  if (record.contains("stopped")) throw Stopped(named<Stop>(text_field(record, "stopped")).value());
  if (!record.contains("type"))
    throw std::runtime_error("the process that loaded the spec ended with " + worker.ending());
  return {options,
          std::move(source),
          {{record["type"], record["parameters"], record["operations"]}, record["updates"]}};
}

void solve_point(const Options& options, const Task& task, const Json& saved,
                 const Worker::Parent& parent) {
  const Json resumed = saved.value("state", Json());
  Json record;
  const LatestHeading heading;
  try {
    apply_limits(options);
    const std::shared_ptr<const Spec> spec = load_task(task, heading);
    if (saved.contains("earlier_row") && spec->loaded() && !spec->meaning_corrected)
      return parent.send({{"row", saved["earlier_row"]}});
    Schedule schedule;
    const auto note = [&](const Snapshot& now) {
      if (options.checkpoint && includes(now, resumed))
        record["state"] = state_json(now, options.processes);
    };
    const Snapshot done = run_task(options, spec, resumed, [&](const Look& look) {
      parent.check();
      if (!options.checkpoint || !schedule.due()) return;
      note(look());
      if (!record.is_null()) parent.send(record);
    });
    note(done);
    record["row"] = row_json(done, options, task);
  } catch (const std::exception& error) {
    record["row"] = row_of_error(heading.get(), options, task, error);
  }
  parent.send(record);
}

}  // namespace cnum::cli
