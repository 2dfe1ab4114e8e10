#include "objects/catalog.hpp"
#include "objects/load.hpp"
#include "solver/api/cnum.hpp"
#include "solver/driver/completion.hpp"
#include "solver/driver/solve.hpp"
#include "solver/store/certificate.hpp"
#include "solver/verify/verify.hpp"

namespace cnum::api {
namespace {

Type load_source(Source source, const Parameters& parameters) {
  std::vector<Parameter> settings;
  for (const auto& [name, value] : parameters) settings.push_back({name, value});
  return std::make_shared<const Spec>(load(std::move(source), settings));
}

}  // namespace

Type load_catalog(const std::string& name, const Parameters& parameters) {
  return load_source(catalog_source(name), parameters);
}

Type load_file(const std::string& path, const Parameters& parameters) {
  return load_source(read_source(path), parameters);
}

Type load_text(const std::string& text, const Parameters& parameters) {
  return load_source({"<text>", text}, parameters);
}

Answer solve(const Type& type, const Options& options) {
  if (!type) throw InputError("there is no type to solve");
  Limits limits;
  limits.set_threads(options.threads > 0 ? options.threads : available_cores());
  if (options.timeout_seconds)
    limits.set_timeout(std::chrono::duration<double>(*options.timeout_seconds));
  Params params{options.engine};
  params.condition = condition_for(options.recoverable);
  const Result result = cnum::solve(*type, params, limits);
  return {result.lower, result.upper,
          dump(options.certificate ? make_certificate(*type, result, std::nullopt, limits)
                                   : result_json(*type, result, std::nullopt))};
}

Verdict verify(const std::string& certificate) {
  const Verification checked =
      cnum::verify({"<certificate>", certificate}, std::nullopt, Limits(), {}, complete_witness);
  Verdict verdict{checked.rejection};
  if (!verdict.rejection.empty()) return verdict;
  if (checked.lower.status == BoundCheck::Status::Verified) verdict.lower = checked.claimed.lower;
  if (checked.upper.status == BoundCheck::Status::Verified) verdict.upper = checked.claimed.upper;
  return verdict;
}

}  // namespace cnum::api
