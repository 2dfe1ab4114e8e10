// Queries, whole or in shards.

#include "solver/api/inside.hpp"
#include "solver/claims/match.hpp"
#include "solver/store/checkpoint.hpp"
#include "solver/store/shard.hpp"

namespace cnum::api {
namespace {

Solution solution(Snapshot snapshot, const Request& request) {
  return Solution(
      std::make_shared<const Solution::Data>(Solution::Data{std::move(snapshot), request}));
}

Request request_about(const Spec& spec, const Query& asked) {
  Request request = request_of(asked);
  for (const auto& [name, value] : spec.parameters) request.settings.push_back({name, {value}});
  request.ops = spec.kept;
  return request;
}

// The type may be a stand-in, if the limit of `watch` has been reached.
Solution search(const Type& type, const Query& asked, Watch& watch) {
  const Request request = request_about(*type, asked);
  std::optional<Reached> earlier;
  if (asked.checkpoint && type->loaded()) {
    const Source file{"<checkpoint>", *asked.checkpoint};
    earlier = state_from(*type, CheckpointFormat(request, type->source).read(file), file.name);
  }
  const auto run = std::make_shared<Run>(type, request, std::move(earlier));
  Pace pace;
  const auto report = [&] {
    if (!asked.on_progress || !pace.due()) return;
    const Snapshot now = run->look();
    asked.on_progress({solution(now, request), now.activity.text, now.activity.fraction});
  };
  const bool ended =
      type->loaded() && watch.run([run](const Limits& limits) { run->solve(limits); }, report);
  return solution(ended ? run->look() : run->cut_short(watch.cause()), request);
}

}  // namespace

Request request_of(const Query& asked) {
  Request request;
  request.processes = asked.processes;
  request.condition = condition_for(asked.recoverable);
  request.engine = one_of("engine", asked.engine, engine_names());
  if (asked.processes && (*asked.processes == 0 || *asked.processes > kMaxCount))
    throw InputError("the number of processes must be from 1 to 2^64 - 3");
  if (!asked.shard) return request;
  request.shard = Shard{asked.shard->index, asked.shard->count};
  if (request.shard->index >= request.shard->count || request.shard->count > Shard::kMaxCount)
    throw InputError("a shard's index must be below its count, which is at most a million");
  if (asked.engine != "auto" && asked.engine != "enumerate")
    throw InputError("only the enumerate engine can split a search into shards");
  return request;
}

Solution answer(const cnum::Task& task, const Query& asked, Watch& watch,
                const LatestHeading& heading) {
  Type type;
  try {
    type = watch.value([task, heading](const Limits& limits) {
      return std::make_shared<const Spec>(task.load(heading.loading(limits)));
    });
  } catch (const Stopped&) {
    type = std::make_shared<const Spec>(task.stand_in(heading.get()));
  }
  return search(type, asked, watch);
}

Solution query(const Type& type, const Query& asked) {
  Watch watch(asked.resources);
  spec_of(type);
  return search(type, asked, watch);
}

Solution query_task(const Task& task, const Query& asked) {
  Watch watch(asked.resources);
  return answer(task_of(task), asked, watch);
}

Answer solve(const Type& type, const Options& options) {
  const auto start = std::chrono::steady_clock::now();
  Query asked{std::nullopt, options.recoverable, options.engine};
  asked.resources = {options.threads, options.timeout_seconds};
  const Solution found = query(type, asked);
  // The certificate has what is left of the time.
  if (options.timeout_seconds)
    *asked.resources.timeout_seconds -=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return {found.lower(), found.upper(),
          options.certificate ? found.certificate(asked.resources) : found.json()};
}

Solution merge(const std::vector<std::string>& shards, const Resources& resources) {
  std::vector<Source> files;
  files.reserve(shards.size());
  for (const std::string& text : shards)
    files.push_back({"<shard " + std::to_string(files.size()) + ">", text});
  return match(
      Watch(resources).value(
          [files = std::move(files)](const Limits& limits) { return merge_shards(files, limits); }),
      [](const MergedQuery& merged) {
        Request request = request_about(*merged.done.spec, {merged.processes});
        request.condition = merged.done.result.condition;
        return solution(merged.done, request);
      },
      [](const MergedSweep&) -> Solution { throw InputError("these are the shards of a sweep"); });
}

}  // namespace cnum::api
