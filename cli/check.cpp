// cnum check: validates a spec and describes it.

#include "cli/commands.hpp"
#include "cli/exit_code.hpp"
#include "cli/output.hpp"
#include "cli/supervisor.hpp"
#include "cli/task.hpp"
#include "solver/report/description.hpp"

namespace cnum::cli {

int run_check(const Options& options) {
  apply_limits(options);
  write_output(supervised([&options, task = task_of(options)] {
    const Spec spec = task.load({&process_limits()});
    const Description description = describe(spec, process_limits());
    print_warnings(spec.source.name, description.validation.warnings);
    return options.json ? dump(description_json(spec, description))
                        : description_text(spec, description);
  }));
  return kDecided;
}

}  // namespace cnum::cli
