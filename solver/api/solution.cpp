// What can be made of the result of a query.
#include "solver/api/inside.hpp"
#include "solver/report/coq/folder.hpp"
#include "solver/report/expectation.hpp"
#include "solver/report/explain.hpp"
#include "solver/report/figure.hpp"
#include "solver/report/protocol/protocol.hpp"
#include "solver/report/text.hpp"
#include "solver/store/certificate.hpp"
#include "solver/store/checkpoint.hpp"
#include "solver/store/shard.hpp"

namespace cnum::api {
namespace {

// For work that, once a limit is reached, leaves its long part out at once.
template <typename Work>
auto in_part_at_a_limit(const Resources& resources, Work work) {
  try {
    return Watch(resources).value(work);
  } catch (const Stopped& stopped) {
    Limits reached;
    reached.interrupt(stopped.cause);
    return work(reached);
  }
}

}  // namespace

Type Solution::type() const { return data_->spec; }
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
      [data = data_](const Limits& limits) { return explain(*data->spec, data->result, limits); });
}

std::string Solution::certificate(const Resources& resources) const {
  spec_of(data_->spec);
  return in_part_at_a_limit(resources, [data = data_](const Limits& limits) {
    return dump(make_certificate(*data->spec, data->result, data->request.processes, limits));
  });
}

CoqFolder Solution::coq(const Resources& resources) const {
  return in_part_at_a_limit(resources, [data = data_](const Limits& limits) {
    coq::Folder made = coq::folder_of(*data->spec, data->result, true, limits);
    return CoqFolder{std::move(made.files), std::move(made.left_out)};
  });
}

std::string Solution::protocol(ProtocolFormat format, const Resources& resources) const {
  const Spec& spec = *data_->spec;
  const Result& result = data_->result;
  const std::string answer = headline(spec, result, data_->request.processes);
  if (is_recording(result.condition)) throw InputError("recoverable protocols are not printed");
  if (result.lower == kInfinite) throw InputError(answer + "; say for how many processes");
  if (!result.witness) throw InputError(answer + ", so there is no protocol to print");
  return Watch(resources).value([data = data_, format](const Limits& limits) {
    return format == ProtocolFormat::Promela ? promela(*data->spec, *data->result.witness, limits)
                                             : pseudocode(*data->spec, data->result, limits);
  });
}

std::string Solution::checkpoint() const {
  return CheckpointFormat(data_->request, spec_of(data_->spec).source)
      .write(state_json(*data_, data_->request.processes));
}

std::string Solution::shard() const {
  if (!data_->request.shard) throw InputError("the query had no shard");
  return dump(as_shard(*data_, data_->request, data_->spec->source));
}

}  // namespace cnum::api
