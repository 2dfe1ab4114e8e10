#include "cli/checkpoint.hpp"

#include <algorithm>
#include <filesystem>

#include "cli/output.hpp"
#include "objects/decode.hpp"
#include "objects/load.hpp"

namespace cnum::cli {
namespace {

constexpr const char* kFormat = "cnum-checkpoint/1";

}  // namespace

Json problem_of(const Options& options, const Source& source) {
  const auto optional = [](const auto& value) { return value ? Json(*value) : Json(); };
  Json parameters = Json::object();
  Json order = Json::array();
  for (const Setting& setting : options.settings) {
    for (const Integer& value : setting.values)
      parameters[setting.name].push_back(integer_json(value));
    if (setting.values.size() > 1) order.push_back(setting.name);
  }
  return {{"command", options.command == Command::Sweep ? "sweep" : "query"},
          {"spec", checksum(decode(source.text))},
          {"parameters", checksum(Json::array({parameters, order}))},
          {"--ops", optional(options.ops)},
          {"--subsets", optional(options.subsets)},
          {"-n", optional(options.processes)},
          {"--recoverable", is_recording(options.condition)},
          {"--engine", options.engine}};
}

bool Schedule::due() {
  using Duration = std::chrono::steady_clock::duration;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_ <
      std::clamp<Duration>((now - start_) / 100, std::chrono::seconds(1), std::chrono::minutes(1)))
    return false;
  last_ = now;
  return true;
}

Checkpoint::Checkpoint(const Options& options, const Source& source)
    : path_(options.checkpoint.value()), problem_(problem_of(options, source)) {
  problem_["--shard"] =
      options.shard ? Json::array({options.shard->index, options.shard->count}) : Json();
  std::error_code unknown;
  if (!std::filesystem::exists(path_, unknown)) return;
  const auto refuse = [&](const std::string& why) {
    return InputError(
        path_,
        why + "; it was left as it is. Name another file, or remove this one to start again");
  };
  if (!std::filesystem::is_regular_file(path_, unknown))
    throw InputError(path_, "a checkpoint must be a regular file");
  const Source file = read_source(path_, kMaxStoredBytes);
  Json json;
  try {
    json = read_json(file);
  } catch (const InputError&) {
    throw refuse("this checkpoint is damaged, or is no checkpoint");
  }
  if (!json.is_object() || json.value("format", Json()) != kFormat)
    throw refuse(std::string("this is not a checkpoint in the format ") + kFormat);
  const Json stored = json.value("checksum", Json());
  json.erase("checksum");
  if (stored != checksum(json) || !json["problem"].is_object())
    throw refuse("this checkpoint is damaged");
  for (const auto& part : problem_.items()) {
    if (json["problem"][part.key()] != part.value())
      throw refuse("this checkpoint is of another problem (it differs in " + part.key() + ")");
  }
  state_ = json["state"];
}

void Checkpoint::save(Json state) {
  if (state == state_) return;
  Json json{{"format", kFormat}, {"problem", problem_}, {"state", state}};
  json["checksum"] = checksum(json);
  write_file(path_, dump(json));
  state_ = std::move(state);
}

}  // namespace cnum::cli
