#include "solver/store/result_json.hpp"

#include "objects/load.hpp"
#include "solver/store/argument_json.hpp"
#include "solver/store/witness_json.hpp"

namespace cnum {
namespace {

constexpr std::array kReadabilities{"readable", "read-modify-write", "partly-readable",
                                    "unreadable", "unknown"};
constexpr std::array kStops{"timeout", "interrupt", "memory"};

Json reason_json(const Reason& reason) {
  Json json;
  if (reason.engine.empty()) return json;
  json["engine"] = reason.engine;
  json["text"] = reason.text;
  return json;
}

Reason reason_from(const Json& json) {
  return json.is_object() ? Reason{text_field(json, "engine"), text_field(json, "text")} : Reason{};
}

}  // namespace

Json parameters_json(const std::vector<Parameter>& parameters) {
  Json object = Json::object();
  for (const auto& [name, value] : parameters) object[name] = integer_json(value);
  return object;
}

const char* readability_name(Readability readability) {
  return kReadabilities.at(static_cast<std::size_t>(readability));
}

Json result_json(const Spec& spec, const Result& result, std::optional<Count> processes) {
  Json json;
  json["format"] = kResultFormat;
  json["type"] = spec.name;
  json["params"] = parameters_json(spec.parameters);
  if (spec.kept) json["ops"] = *spec.kept;
  json["recoverable"] = result.recoverable;
  json["consensus_number"] = result.exact() ? count_json(result.lower) : Json();
  json["lower"] = count_json(result.lower);
  json["upper"] = count_json(result.upper);
  if (processes) {
    const std::optional<bool> solves = result.solves(*processes);
    json["n"] = count_json(*processes);
    json["solvable"] = solves ? Json(*solves) : Json();
  }
  json["witness"] = result.witness ? witness_json(spec, *result.witness) : Json();
  json["readability"] = readability_name(result.readability);
  json["lower_reason"] = reason_json(result.lower_reason);
  json["upper_reason"] = reason_json(result.upper_reason);
  json["open_because"] = result.open_because;
  json["stopped"] = result.stop ? Json(kStops.at(static_cast<std::size_t>(*result.stop))) : Json();
  json["warnings"] = result.warnings;
  return json;
}

Json full_result_json(const Spec& spec, const Result& result, std::optional<Count> processes) {
  Json json = result_json(spec, result, processes);
  json["spec"] = spec.source.text;
  json["argument"] = result.refutation ? refutation_json(*result.refutation) : Json();
  if (result.shard_claim) {
    json["claim"] = {{"processes", count_json(result.shard_claim->processes)},
                     {"plan", result.shard_claim->plan}};
  }
  return json;
}

Spec spec_from(const Json& json, Source source) {
  std::vector<Parameter> settings;
  const Json parameters = json.value("params", Json::object());
  if (!parameters.is_object()) throw BadFormat("'params' must be an object");
  for (const auto& item : parameters.items())
    settings.push_back(
        {item.key(), integer_from(item.value(), "the parameter " + in_quotes(item.key()))});
  Spec spec = load(std::move(source), settings);
  if (json.contains("ops")) {
    std::vector<std::string> names;
    for (const Json& name : array_field(json, "ops"))
      names.push_back(name.is_string() ? name.get<std::string>() : name.dump());
    spec.keep_updates(names);
  }
  return spec;
}

Result result_from(const Spec& spec, const Json& json) {
  Result result;
  result.recoverable = json.value("recoverable", Json()) == true;
  if (const Json& witness = field(json, "witness"); !witness.is_null()) {
    result.witness = witness_from(spec, witness, result.recoverable);
    result.lower = result.witness->size();
    result.lower_reason = reason_from(json.value("lower_reason", Json()));
  }
  if (json.contains("argument") && !json["argument"].is_null()) {
    result.refutation = refutation_from(json["argument"]);
    result.upper = result.refutation->processes - 1;
    result.upper_reason = reason_from(json.value("upper_reason", Json()));
    result.refutation->reason = result.upper_reason.text;
  }
  if (json.contains("claim")) {
    result.shard_claim = {count_from(field(json["claim"], "processes"), "'processes'"),
                          text_field(json["claim"], "plan")};
  }
  for (std::size_t i = 0; i < kReadabilities.size(); ++i) {
    if (json.value("readability", Json()) == kReadabilities.at(i))
      result.readability = static_cast<Readability>(i);
  }
  return result;
}

}  // namespace cnum
