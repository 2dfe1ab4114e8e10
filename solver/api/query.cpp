// Queries, and what can be made of their results.
#include "solver/api/watch.hpp"
#include "solver/report/expectation.hpp"
#include "solver/report/explain.hpp"
#include "solver/report/figure.hpp"
#include "solver/report/protocol/protocol.hpp"
#include "solver/report/text.hpp"
#include "solver/store/certificate.hpp"
#include "solver/store/checkpoint.hpp"
#include "solver/store/shard.hpp"

namespace cnum::api {

struct Solution::Data : Snapshot {
  Request request;
};

namespace {

constexpr std::chrono::milliseconds kBetweenReports{100};

Solution solution(Snapshot snapshot, const Request& request) {
  return Solution(
      std::make_shared<const Solution::Data>(Solution::Data{std::move(snapshot), request}));
}

Request request_of(const Spec& spec, const Query& asked) {
  Request request;
  for (const auto& [name, value] : spec.parameters) request.settings.push_back({name, {value}});
  request.ops = spec.kept;
  request.processes = asked.processes;
  request.condition = condition_for(asked.recoverable);
  request.engine = asked.engine;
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

}  // namespace

Solution query(const Type& type, const Query& asked) {
  Watch watch(asked.resources);
  const Spec& spec = spec_of(type);
  const Request request = request_of(spec, asked);
  std::optional<Reached> earlier;
  if (asked.checkpoint) {
    const Source file{"<checkpoint>", *asked.checkpoint};
    earlier = state_from(spec, CheckpointFormat(request, spec.source).read(file), file.name);
  }
  Run run(type, request, std::move(earlier));
  auto due = std::chrono::steady_clock::now() + kBetweenReports;
  watch.run([&](const Limits& limits) { run.solve(limits); },
            [&] {
              if (!asked.on_progress || std::chrono::steady_clock::now() < due) return;
              const Snapshot now = run.look();
              asked.on_progress({solution(now, request), now.activity.text, now.activity.fraction});
              due = std::chrono::steady_clock::now() + kBetweenReports;
            });
  return solution(run.look(), request);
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
      Watch(resources).value([&](const Limits& limits) { return merge_shards(files, limits); }),
      [](const MergedQuery& merged) {
        Request request = request_of(*merged.done.spec, {merged.processes});
        request.condition = merged.done.result.condition;
        return solution(merged.done, request);
      },
      [](const MergedSweep&) -> Solution { throw InputError("these are the shards of a sweep"); });
}

std::uint64_t Solution::lower() const { return data_->result.lower; }
std::uint64_t Solution::upper() const { return data_->result.upper; }
bool Solution::decided() const { return data_->answered; }

std::optional<bool> Solution::solves(std::uint64_t processes) const {
  return data_->result.solves(processes);
}

std::optional<bool> Solution::agrees(const std::string& formula) const {
  Json result = result_json(*data_->spec, data_->result, std::nullopt);
  judge(formula, result);
  return result["agrees"].is_null() ? std::nullopt : std::optional(result["agrees"].get<bool>());
}

std::optional<Stop> Solution::stopped() const {
  if (!data_->result.stop) return std::nullopt;
  switch (*data_->result.stop) {
    case cnum::Stop::Timeout: return Stop::Timeout;
    case cnum::Stop::Interrupt: return Stop::Cancelled;
    case cnum::Stop::Memory: break;
  }
  return Stop::Memory;
}

const std::vector<std::string>& Solution::open_because() const {
  return data_->result.open_because;
}
const std::vector<std::string>& Solution::warnings() const { return data_->result.warnings; }

std::string Solution::text() const {
  return text_report(*data_->spec, data_->result, data_->request.processes);
}

std::string Solution::json() const {
  return dump(result_json(*data_->spec, data_->result, data_->request.processes));
}

std::string Solution::figure() const { return witness_figure(*data_->spec, data_->result); }

std::string Solution::explanation(const Resources& resources) const {
  return Watch(resources).value(
      [&](const Limits& limits) { return explain(*data_->spec, data_->result, limits); });
}

std::string Solution::certificate(const Resources& resources) const {
  return Watch(resources).value([&](const Limits& limits) {
    return dump(make_certificate(*data_->spec, data_->result, data_->request.processes, limits));
  });
}

std::string Solution::protocol(ProtocolFormat format, const Resources& resources) const {
  const Spec& spec = *data_->spec;
  const Result& result = data_->result;
  const std::string answer = headline(spec, result, data_->request.processes);
  if (is_recording(result.condition)) throw InputError("recoverable protocols are not printed");
  if (result.lower == kInfinite) throw InputError(answer + "; say for how many processes");
  if (!result.witness) throw InputError(answer + ", so there is no protocol to print");
  return Watch(resources).value([&](const Limits& limits) {
    return format == ProtocolFormat::Promela ? promela(spec, *result.witness, limits)
                                             : pseudocode(spec, result, limits);
  });
}

std::string Solution::checkpoint() const {
  return CheckpointFormat(data_->request, data_->spec->source)
      .write(state_json(*data_, data_->request.processes));
}

std::string Solution::shard() const {
  if (!data_->request.shard) throw InputError("the query had no shard");
  return dump(as_shard(*data_, data_->request, data_->spec->source));
}

}  // namespace cnum::api
