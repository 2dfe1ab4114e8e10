#include <nlohmann/json.hpp>

#include "cli/report.hpp"
#include "objects/catalog.hpp"
#include "objects/load.hpp"

namespace cnum::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

// Many readers hold numbers as doubles, which are exact only this far.
Json integer(const Integer& value) {
  const Integer limit = Integer::power_of_two(53);
  return value > limit || value < -limit ? Json(value.decimal()) : Json(value.word());
}

Json count(Count value) {
  return value == kInfinite ? Json("inf") : integer(Integer::from_size(value));
}

Json value_json(const Value& value) {
  switch (value.shape) {
    case Shape::None: return nullptr;
    case Shape::Bool: return !value.number.is_zero();
    case Shape::Bits: return "0b" + value.name;
    case Shape::Int: return integer(value.number);
    case Shape::Enum: return value.name;
    default:
      Json items = Json::array();
      for (const Value& item : value.items) items.push_back(value_json(item));
      return items;
  }
}

Json variables(const Layout& layout, const std::vector<Integer>& slots) {
  Json object = Json::object();
  auto variable = layout.variables.begin();
  for (const Value& value : layout.read(slots)) object[(variable++)->name] = value_json(value);
  return object;
}

Json parameters(const Spec& spec) {
  Json object = Json::object();
  for (const auto& [name, value] : spec.parameters) object[name] = integer(value);
  return object;
}

Json with_call(Json object, const Spec& spec, const Call& call) {
  const Operation& operation = spec.operations[call.operation];
  object["op"] = operation.name;
  object["args"] = variables(operation.arguments, call.arguments);
  return object;
}

Json calls_json(const Spec& spec, const std::vector<Call>& calls) {
  Json array = Json::array();
  for (const Call& call : calls) array.push_back(with_call({}, spec, call));
  return array;
}

Json box_json(const Invariant::Box& box) {
  Json array = Json::array();
  for (const auto& [low, high] : box)
    array.push_back(Json::array({low ? integer(*low) : Json(), high ? integer(*high) : Json()}));
  return array;
}

Json witness_json(const Spec& spec, const Witness& witness) {
  Json json;
  json["start"] = variables(spec.state, witness.start);
  for (const Group& group : witness.groups) {
    Json process;
    process["team"] = group.team == Team::A ? "A" : "B";
    process = with_call(std::move(process), spec, group.call);
    process["count"] = count(group.count);
    json["processes"].push_back(std::move(process));
  }
  json["reads"] = witness.sight ? calls_json(spec, *witness.sight) : Json();
  json["route"]["initial"] = variables(spec.state, witness.route.initial);
  json["route"]["calls"] = calls_json(spec, witness.route.calls);
  if (witness.invariant) {
    json["invariant"]["before_rival"] = box_json(witness.invariant->before_rival);
    json["invariant"]["after_rival"] = box_json(witness.invariant->after_rival);
    json["invariant"]["rival_first"] = box_json(witness.invariant->rival_first);
  }
  return json;
}

Json reason_json(const Reason& reason) {
  Json json;
  if (reason.engine.empty()) return json;
  json["engine"] = reason.engine;
  json["text"] = reason.text;
  return json;
}

const char* readability_name(Readability readability) {
  switch (readability) {
    case Readability::Readable: return "readable";
    case Readability::ReadModifyWrite: return "read-modify-write";
    case Readability::PartlyReadable: return "partly-readable";
    case Readability::Unreadable: return "unreadable";
    case Readability::Unknown: break;
  }
  return "unknown";
}

}  // namespace

std::string json_report(const Spec& spec, const Result& result, std::optional<Count> processes) {
  Json json;
  json["format"] = "cnum-result/1";
  json["type"] = spec.name;
  json["params"] = parameters(spec);
  json["consensus_number"] = result.exact() ? count(result.lower) : Json();
  json["lower"] = count(result.lower);
  json["upper"] = count(result.upper);
  if (processes) {
    const std::optional<bool> solves = result.solves(*processes);
    json["n"] = count(*processes);
    json["solvable"] = solves ? Json(*solves) : Json();
  }
  json["witness"] = result.witness ? witness_json(spec, *result.witness) : Json();
  json["readability"] = readability_name(result.readability);
  json["lower_reason"] = reason_json(result.lower_reason);
  json["upper_reason"] = reason_json(result.upper_reason);
  json["open_because"] = result.open_because;
  json["stopped"] =
      result.stop ? Json(*result.stop == Stop::Timeout ? "timeout" : "interrupt") : Json();
  json["warnings"] = result.warnings;
  return dump(json);
}

std::string json_catalog() {
  Json array = Json::array();
  for (const CatalogEntry& entry : catalog()) {
    Json json;
    json["type"] = entry.name;
    json["summary"] = entry.summary;
    json["params"] = parameters(load(entry.source));
    array.push_back(std::move(json));
  }
  return dump(array);
}

}  // namespace cnum::cli
