#include <cstdio>
#include <cstdlib>
#include <new>

#include "cli/exit_code.hpp"
#include "cli/output.hpp"
#include "cli/query.hpp"
#include "cli/report.hpp"
#include "objects/catalog.hpp"

namespace cnum::cli {
namespace {

int run_command(const Options& options) {
  switch (options.command) {
    case Command::Query: return run_query(options);
    case Command::List: write_output(options.json ? json_catalog() : text_catalog()); break;
    case Command::Show: write_output(catalog_source(options.type.value()).text); break;
    case Command::Print: write_output(options.text); break;
  }
  return kDecided;
}

int run(int argc, const char* const* argv) {
  try {
    return run_command(parse_options(argc, argv));
  } catch (const InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return kBadInput;
  } catch (const std::bad_alloc&) {
    std::fputs("cnum: error: the memory ran out while the type was loading\n", stderr);
    return kBadInput;
  } catch (const std::exception& error) {
    std::fprintf(stderr,
                 "cnum: internal error: %s\nThis is a bug in cnum; no result was printed.\n",
                 error.what());
    return kInternalError;
  }
}

}  // namespace
}  // namespace cnum::cli

// All output is flushed by now, and a solver that was slow to stop may still be running.
int main(int argc, char** argv) { std::_Exit(cnum::cli::run(argc, argv)); }
