#include "solver/store/certificate.hpp"

#include "solver/driver/record.hpp"

namespace cnum {

Json make_certificate(const Spec& spec, const Result& result, std::optional<Count> processes,
                      const Limits& limits) {
  Result recorded = result;
  if (result.refutation) recorded.refutation = proof::with_log(spec, *result.refutation, limits);
  Json json = full_result_json(spec, recorded, processes);
  json["certificate"] = kCertificateFormat;
  json["checksums"] = part_checksums(json);
  return json;
}

}  // namespace cnum
