// cnum protocol: finds a witness, and prints the algorithm that it gives.
#include "solver/report/protocol/protocol.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/exit_code.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/supervisor.hpp"
#include "cli/task.hpp"
#include "solver/report/text.hpp"

namespace cnum::cli {

int run_protocol(const Options& options) {
  if (options.processes == 1)
    throw InputError("one process needs no protocol: it decides its own input");
  apply_limits(options);
  ProgressLine progress(options.progress);
  const Snapshot done =
      run_task(options, load_task(task_of(options)), Json(), [&](const Look& look) {
        if (progress.due()) progress.show(bounds_text(look().result), look().activity);
      });
  progress.erase();
  print_warnings(done.spec->source.name, done.result.warnings);
  const std::string answer = headline(*done.spec, done.result, options.processes);
  if (done.result.lower == kInfinite)
    throw InputError(answer + "; say for how many processes with -n");
  if (!done.result.witness || done.result.stop) {
    if (done.answered) throw InputError(answer + ", so there is no protocol to print");
    print_aside(
        fmt::format("cnum: {}. {}{}", answer, join(done.result.open_because, " "),
                    done.result.witness ? fmt::format(" Ask for -n {}.", done.result.lower) : ""));
    return stopped_code();
  }
  write_output(supervised([&options, done] {
    return options.format == "promela" ? promela(*done.spec, *done.result.witness, process_limits())
                                       : pseudocode(*done.spec, done.result, process_limits());
  }));
  return kDecided;
}

}  // namespace cnum::cli
