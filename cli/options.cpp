// CLI11 only splits the arguments. Numbers are converted here, because it reads 010 as eight and
// lets -1 into an unsigned option.
#include "cli/options.hpp"

#include <fmt/core.h>
#include <CLI/CLI.hpp>

#include <charconv>
#include <cmath>

#include "solver/solve.hpp"

namespace cnum::cli {
namespace {

constexpr const char* kAbout =
    R"(Computes the consensus number of a shared object from its sequential specification,
with a checked witness for the lower bound and an exhausted search for the upper.
)";

constexpr const char* kExamples = R"(Examples:
  cnum --type andor --width 7                  a type from the catalog
  cnum --type lshift --width 5 -p alphabet=3   with another parameter
  cnum --type ashift -n 4                      is there a protocol for 4 processes?
  cnum my_object.cnum --timeout 60 --json      your own spec, or a .json table
  cnum show queue > my_object.cnum             a spec to start from

Exit codes: 0 decided, 2 bad usage or input, 3 bounds only, 70 internal error,
128 + signal interrupted (the bounds reached are still printed).)";

Count whole_number(const std::string& option, const std::string& text, Count most) {
  Count value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || value < 1 || value > most) {
    throw InputError(fmt::format("{} takes a whole number from 1 to {}, not {}", option, most,
                                 cnum::quoted(text)));
  }
  return value;
}

double seconds(const std::string& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value) ||
      value <= 0) {
    throw InputError("--timeout takes a positive number of seconds, not " + cnum::quoted(text));
  }
  return value;
}

void add_setting(std::vector<Parameter>& settings, const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw InputError("-p takes NAME=VALUE, not " + cnum::quoted(text));
  const std::string name = text.substr(0, equals);
  const std::optional<Integer> value = Integer::parse(text.substr(equals + 1));
  if (!value) {
    throw InputError(fmt::format("the parameter {} takes an integer, not {}", cnum::quoted(name),
                                 cnum::quoted(text.substr(equals + 1))));
  }
  if (std::ranges::find(settings, name, &Parameter::name) != settings.end()) {
    throw InputError("the parameter " + cnum::quoted(name) + " is set twice");
  }
  settings.push_back({name, *value});
}

void refuse_extras(const CLI::App& app) {
  for (const std::string& extra : app.remaining(true)) {
    if (extra == "--") continue;
    if (!extra.starts_with('-')) {
      throw InputError(
          "unexpected argument " + cnum::quoted(extra) +
          (extra.find('=') != std::string::npos ? "; each parameter needs its own -p" : ""));
    }
    std::vector<std::string> names;
    for (const CLI::Option* option : app.get_options()) names.push_back(option->get_name());
    throw InputError("unknown option " + cnum::quoted(extra) +
                     did_you_mean(extra.substr(0, extra.find('=')), names));
  }
}

}  // namespace

Options parse_options(int argc, const char* const* argv) {
  Options options;
  options.threads = available_cores();
  std::vector<std::string> settings;
  const std::vector<std::string> engines = engine_names();

  CLI::App app(kAbout, "cnum");
  app.footer(kExamples);
  app.allow_extras();
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", "cnum " CNUM_VERSION);
  const auto add = [&](const char* name, const char* value, const std::string& help,
                       const std::function<void(const std::string&)>& take) {
    app.add_option_function<std::string>(name, take, help)->type_name(value);
  };
  add("FILE", "", "A .cnum spec or a .json table; - is standard input",
      [&](const auto& text) { options.file = text; });
  add("--type", "NAME", "A type from the catalog", [&](const auto& text) { options.type = text; });
  app.add_option("-p,--param", settings, "Set a parameter; may be repeated")
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
  add("--width", "W", "The same as -p width=W",
      [&](const auto& text) { add_setting(options.settings, "width=" + text); });
  add("-n", "N", "Decide N processes only",
      [&](const auto& text) { options.processes = whole_number("-n", text, Count{1} << 53); });
  add("--engine", "NAME", join(engines, ", ") + " (default: auto)",
      [&](const auto& text) { options.engine = text; });
  add("--threads", "N", "Threads to use (default: all cores)", [&](const auto& text) {
    options.threads = static_cast<unsigned>(whole_number("--threads", text, 1024));
  });
  add("--timeout", "SECONDS", "Stop then, and print the bounds reached",
      [&](const auto& text) { options.timeout = seconds(text); });
  app.add_flag("--json", options.json, "Print the result as JSON");
  app.add_flag("--progress", options.progress,
               "Show progress even if standard error is not a terminal");

  CLI::App* list = app.add_subcommand("list", "List the catalog");
  list->add_flag("--json", options.json, "Print the list as JSON");
  CLI::App* show = app.add_subcommand("show", "Print the spec of a type in the catalog");
  show->add_option_function<std::string>(
          "TYPE,--type", [&](const std::string& text) { options.type = text; }, "The type")
      ->required();

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    return {Command::Print, std::string(version.what()) + "\n"};
  } catch (const CLI::Success&) {
    return {Command::Print, app.help()};
  } catch (const CLI::ParseError& error) {
    throw InputError(printable(error.what()) + "; see 'cnum --help'");
  }
  refuse_extras(app);
  for (const std::string& setting : settings) add_setting(options.settings, setting);
  if (std::ranges::find(engines, options.engine) == engines.end()) {
    throw InputError(fmt::format("there is no engine {} (there are {}){}",
                                 cnum::quoted(options.engine), join(engines, ", "),
                                 did_you_mean(options.engine, engines)));
  }
  if (*list) options.command = Command::List;
  if (*show) options.command = Command::Show;
  if (options.command == Command::Query && options.type.has_value() == options.file.has_value()) {
    throw InputError(
        options.type
            ? "give --type NAME or a FILE, not both (" + cnum::quoted(*options.file) +
                  " was taken for a file)"
            : "give --type NAME or a FILE, as in 'cnum --type andor --width 7'; see 'cnum --help'");
  }
  return options;
}

}  // namespace cnum::cli
