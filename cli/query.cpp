// The main command: load a type, solve it, and print the result.
#include "cli/query.hpp"

#include <fmt/format.h>

#include "cli/checkpoint.hpp"
#include "cli/commands.hpp"
#include "cli/coq.hpp"
#include "cli/exit_code.hpp"
#include "cli/files.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/supervisor.hpp"
#include "solver/report/expectation.hpp"
#include "solver/report/explain.hpp"
#include "solver/report/figure.hpp"
#include "solver/report/stats.hpp"
#include "solver/report/text.hpp"
#include "solver/store/certificate.hpp"
#include "solver/store/shard.hpp"

namespace cnum::cli {
namespace {

std::string explanation(const Snapshot& done) {
  try {
    return supervised([done] { return explain(*done.spec, done.result, process_limits()); });
  } catch (const Stopped& error) {
    return fmt::format("\nThere is no explanation: {}.\n", error.what());
  }
}

void write_certificate(const std::string& path, const Snapshot& done,
                       std::optional<Count> processes) {
  if (!done.spec->loaded())
    return print_warnings(path, {"it was not written, as the spec did not load"});
  Json certificate = supervised_or_in_part([done, processes] {
    return make_certificate(*done.spec, done.result, processes, process_limits());
  });
  write_file(path, dump(certificate));
  if (certificate["argument"].contains("unrecorded")) {
    print_warnings(path, {"the upper bound cannot be verified from this certificate: " +
                          text_field(certificate["argument"], "unrecorded")});
  }
}

}  // namespace

int deliver(const Options& options, const Snapshot& done, std::optional<Count> processes) {
  const Spec& spec = *done.spec;
  print_warnings(spec.source.name, done.result.warnings);
  Json json = result_json(spec, done.result, processes);
  const std::optional<std::string> contradiction =
      options.expect && spec.loaded() ? judge(*options.expect, json) : std::nullopt;
  if (options.format.starts_with("json")) {
    if (options.explain) json["explanation"] = explanation(done);
    write_output(dump(json));
  } else {
    write_output(text_report(spec, done.result, processes));
    if (options.explain) write_output(explanation(done));
  }
  bool written = true;
  const auto attempt = [&](const auto& write) {
    try {
      write();
    } catch (const InputError& error) {
      print_aside(error.what());
      written = false;
    }
  };
  if (options.svg) attempt([&] { write_file(*options.svg, witness_figure(spec, done.result)); });
  if (options.certificate)
    attempt([&] { write_certificate(*options.certificate, done, processes); });
  bool exported = true;
  if (options.coq)
    attempt([&] { exported = export_to_coq(*options.coq, done.spec, done.result, true); });
  if (contradiction) print_aside("cnum: " + *contradiction);
  if (!written) return kBadInput;
  if (received_signal() != 0) return stopped_code();
  return contradiction ? kContradicted : done.answered && exported ? kDecided : kBoundsOnly;
}

int run_query(const Options& options) {
  apply_limits(options);
  check_output_files(options);
  if (options.coq) check_coq_folder(*options.coq);
  Task task{{"<stdin>", ""}};
  try {
    task = task_of(options);
  } catch (const Stopped&) {
    if (options.shard) throw;
    return deliver(options,
                   run_task(options, std::make_shared<const Spec>(task.stand_in({})), {}, {}),
                   options.processes);
  }
  const std::shared_ptr<const Spec> spec = load_task(task);
  if (options.expect && spec->loaded())
    expected_value(*options.expect, parameters_json(spec->parameters));
  std::optional<Checkpoint> checkpoint;
  if (options.checkpoint) checkpoint.emplace(options, task.source);

  // A run that was stopped while it checked the resumed witness must not save less than it found.
  const Json resumed = checkpoint ? checkpoint->state() : Json();
  if (of_another_meaning(*spec, resumed))
    print_warnings(*options.checkpoint, {"the release that wrote it may have misread how integers "
                                         "meet bits in this spec, so the search starts again"});
  std::exception_ptr unsaved;
  const auto save = [&](const Snapshot& now) {
    if (!checkpoint || unsaved || !includes(now, resumed)) return;
    try {
      checkpoint->save(state_json(now, options.processes));
    } catch (const InputError&) {
      unsaved = std::current_exception();
      process_limits().interrupt();
    }
  };
  Schedule schedule;
  ProgressLine progress(options.progress);
  const Snapshot done = run_task(options, spec, resumed, [&](const Look& look) {
    if (progress.due()) {
      const Snapshot now = look();
      progress.show(bounds_text(now.result), now.activity);
    }
    if (checkpoint && schedule.due()) save(look());
  });
  progress.erase();
  save(done);

  int code = done.answered && received_signal() == 0 ? kDecided : stopped_code();
  if (options.shard) {
    write_output(dump(as_shard(done, options, task.source)));
  } else {
    code = deliver(options, done, options.processes);
  }
  if (options.stats) print_aside(stats_text(done.timings));
  if (unsaved) std::rethrow_exception(unsaved);
  return code;
}

}  // namespace cnum::cli
