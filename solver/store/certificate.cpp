#include "solver/store/certificate.hpp"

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

Json part_checksums(const Json& certificate) {
  const auto of = [&](std::initializer_list<const char*> keys) {
    Json part = Json::array();
    for (const char* key : keys) part.push_back(certificate.value(key, Json()));
    return checksum(part);
  };
  return {{"spec", of({"type", "spec"})},
          {"parameters", of({"params", "ops"})},
          {"bounds", of({"recoverable", "lower", "upper", "consensus_number", "n", "solvable"})},
          {"witness", of({"witness"})},
          {"argument", of({"argument"})}};
}

}  // namespace cnum
