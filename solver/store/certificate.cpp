#include "solver/store/certificate.hpp"

#include "solver/driver/record.hpp"
#include "solver/store/argument_json.hpp"

namespace cnum {

Json make_certificate(const Spec& spec, const Result& result, std::optional<Count> processes,
                      const Limits& limits) {
  Json json = full_result_json(spec, result, processes);
  json["certificate"] = kCertificateFormat;
  if (result.refutation && std::holds_alternative<Enumeration>(result.refutation->argument)) {
    try {
      const proof::Log log = proof::record(spec, *result.refutation, limits);
      json["argument"]["log"] = log_json(log);
    } catch (const TooLarge& error) {
      json["argument"]["unrecorded"] = error.what();
    } catch (const Stopped& error) {
      json["argument"]["unrecorded"] = error.what();
    }
  }
  json["checksums"] = part_checksums(json);
  return json;
}

}  // namespace cnum
