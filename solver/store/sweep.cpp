#include "solver/store/sweep.hpp"

#include "solver/store/result_json.hpp"
#include "solver/verify/read/form.hpp"

namespace cnum {

Json row_json(const Snapshot& done, const Request& request, const Task& task) {
  Json row = result_json(*done.spec, done.result, request.processes);
  if (task.ops) row["ops"] = *task.ops;
  row["status"] = done.answered ? "decided" : "bounds";
  return row;
}

Json row_without_bounds(const Heading& heading, const Request& request, const Task& task,
                        const char* status, const std::string& message) {
  Snapshot nothing;
  nothing.spec = std::make_shared<const Spec>(task.stand_in(heading));
  nothing.result.condition = request.condition;
  Json row = row_json(nothing, request, task);
  row["status"] = status;
  row["lower"] = row["upper"] = nullptr;
  if (row.contains("solvable")) row["solvable"] = nullptr;
  row["error"] = message;
  return row;
}

Json row_of_error(const Heading& heading, const Request& request, const Task& task,
                  const std::exception& error) {
  if (dynamic_cast<const InputError*>(&error) == nullptr)
    return row_without_bounds(heading, request, task, "failed",
                              std::string("cnum: internal error: ") + error.what());
  const bool excluded = dynamic_cast<const UnmetRequirement*>(&error) != nullptr;
  return row_without_bounds(heading, request, task, excluded ? "excluded" : "error", error.what());
}

void check_row(const Json& row) {
  check_form(row);
  for (const char* key : {"status", "params", "lower", "upper", "consensus_number", "stopped"})
    field(row, key);
  if (row["lower"].is_null()) return;
  for (const char* key : {"lower", "upper"}) count_from(row[key], in_quotes(key));
}

std::map<std::size_t, Json> records_from(const Json& state, const Json& limits) {
  if (!state.is_null() && !state.is_array()) throw BadFormat("'state' must be an array");
  std::map<std::size_t, Json> records;
  for (const Json& saved : state) {
    Json& record = records[count_from(field(saved, "point"), "'point'")] = saved;
    if (record.contains("earlier_row")) check_row(record["earlier_row"]);
    if (!record.contains("row")) continue;
    const Json row = record["row"];
    check_row(row);
    const bool open = row["status"] == "bounds";
    if (row["status"] == "failed" || row["stopped"] == "interrupt" ||
        (open && record["limits"] != limits)) {
      record.erase("row");
    } else if (!record.contains("meaning")) {
      record["earlier_row"] = row;
      record.erase("row");
    }
  }
  return records;
}

}  // namespace cnum
