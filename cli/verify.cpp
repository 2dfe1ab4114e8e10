// cnum verify: says of each bound what was checked and what was trusted.
#include "solver/verify/verify.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/exit_code.hpp"
#include "cli/output.hpp"
#include "cli/supervisor.hpp"
#include "objects/load.hpp"
#include "solver/driver/completion.hpp"
#include "solver/report/explain.hpp"
#include "solver/report/text.hpp"
#include "solver/store/result_json.hpp"

namespace cnum::cli {
namespace {

using Status = BoundCheck::Status;

// Queries of another certificate in the same folder would pass for this one's.
Transcript transcript_into(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  const bool empty = !error && std::filesystem::is_empty(folder, error);
  if (error) throw InputError(folder, "cannot make this folder: " + error.message());
  if (!empty) throw InputError(folder, "the folder for --smtlib must be new or empty");
  return [folder, count = 0](const std::string& claim, const std::string& script) mutable {
    std::string name;
    for (const char c : claim) {
      if (c != ',' && c != '\'') name += c == ' ' ? '-' : c;
    }
    write_file(fmt::format("{}/{:02}-{}.smt2", folder, ++count, name), script);
  };
}

std::string collision_of(const Verification& checked) {
  return checked.collision
             ? collision_text(*checked.spec, {*checked.claimed.witness, *checked.collision})
             : "";
}

std::string verification_text(const Verification& checked) {
  if (!checked.rejection.empty())
    return fmt::format("rejected: {}\n", checked.rejection) + collision_of(checked);
  const Result& claimed = checked.claimed;
  std::string text = fmt::format("{}: {}\n", headline(*checked.spec, claimed, std::nullopt),
                                 checked.verified() ? "accepted" : "accepted in part only");
  const auto section = [&](const std::string& label, const BoundCheck& bound) {
    if (bound.status == Status::Trivial) {
      text += fmt::format("\n{:14}{}\n", label, bound.checked);
      return;
    }
    text += fmt::format("\n{:14}{}\n  checked     {}\n  trusted     {}\n", label,
                        bound.status == Status::Verified ? "verified" : "NOT CHECKED",
                        bound.checked, bound.trusted);
  };
  section("at least " + count_text(claimed.lower), checked.lower);
  section("at most " + count_text(claimed.upper), checked.upper);
  return text;
}

const char* status_name(Status status) {
  switch (status) {
    case Status::Trivial: return "trivial";
    case Status::Verified: return "verified";
    case Status::Unverified: break;
  }
  return "not-checked";
}

Json verification_json(const Verification& checked) {
  Json json{{"format", "cnum-verification/1"},
            {"accepted", checked.verified()},
            {"rejected", checked.rejection.empty() ? Json() : Json(checked.rejection)}};
  if (checked.collision) json["collision"] = collision_of(checked);
  if (!checked.rejection.empty()) return json;
  const auto bound_json = [](Count value, const BoundCheck& bound) {
    return Json{{"value", count_json(value)},
                {"status", status_name(bound.status)},
                {"checked", bound.checked},
                {"trusted", bound.trusted}};
  };
  json["type"] = checked.spec->name;
  json["params"] = parameters_json(checked.spec->parameters);
  if (checked.spec->kept) json["ops"] = *checked.spec->kept;
  json["warnings"] = checked.warnings;
  json["recoverable"] = is_recording(checked.claimed.condition);
  json["lower"] = bound_json(checked.claimed.lower, checked.lower);
  json["upper"] = bound_json(checked.claimed.upper, checked.upper);
  return json;
}

}  // namespace

int run_verify(const Options& options) {
  apply_limits(options);
  const Verification checked = supervised([&options] {
    const Source file = read_source(options.inputs[0], kMaxStoredBytes);
    const std::optional<Source> spec =
        options.file ? std::optional(read_source(*options.file)) : std::nullopt;
    return verify(file, spec, process_limits(),
                  options.smtlib ? transcript_into(*options.smtlib) : Transcript{},
                  complete_witness);
  });
  print_warnings(options.inputs[0], checked.warnings);
  write_output(options.json ? dump(verification_json(checked)) : verification_text(checked));
  if (options.smtlib && std::filesystem::is_empty(*options.smtlib))
    print_warnings(*options.smtlib, {"no solver query was needed, so none was written"});
  if (!checked.rejection.empty()) return kContradicted;
  return checked.verified() ? kDecided : stopped_code();
}

}  // namespace cnum::cli
