// The driver. A witness under the type's own reads is a protocol, so it raises the lower bound. A
// refutation under the whole state lowers the upper bound of any deterministic type. Where reads
// are as good as the state, one climb gives both; otherwise each bound has a climb of its own.
#include "solver/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

#include "solver/analysis/faults.hpp"
#include "solver/analysis/reads.hpp"
#include "solver/checker/checker.hpp"
#include "solver/climb.hpp"

namespace cnum {
namespace {

constexpr Effort kFirstRound = 30'000;

class Driver {
 public:
  Driver(const Spec& spec, const Params& params, const Limits& limits)
      : spec_(spec), params_(params), limits_(limits), table_(spec, limits) {}

  Result run() {
    try {
      search();
    } catch (const Stopped&) {
      if (!decided()) result_.stop_with(limits_.stop().value());
    } catch (const TooLarge& error) {
      explain(fmt::format("The type is too large: {}.", error.what()));
    } catch (const std::bad_alloc&) {
      explain("The memory ran out.");
    }
    return result_;
  }

 private:
  void search() {
    report({"checking the spec", std::nullopt});
    if (!rule_out_faults(spec_, limits_)) {
      result_.warnings.emplace_back(
          "the spec could not be proved free of errors in every reachable state; the bounds hold "
          "if it is");
    }
    reads_ = derive_reads(spec_, table_, limits_);
    result_.readability = reads_.readability;
    publish();
    if (decided()) return;

    const Question question{params_.processes.value_or(2), params_.processes.value_or(kInfinite)};
    const auto raise = std::bind_front(&Driver::raise_lower, this);
    const auto cut = std::bind_front(&Driver::cut_upper, this);
    if (reads_.as_good_as_state()) {
      Climb both(problem(std::nullopt), table_, params_.engine, question, {raise, cut});
      for (Effort effort = kFirstRound; both.alive(); effort = grown(effort)) both.round(effort);
      for (const std::string& excuse : both.excuses()) explain(excuse);
      return;
    }

    Count discerning = 1;  // under the whole state
    const auto note = [&](const std::string& engine, const Witness& witness) {
      require_valid(engine, witness);
      discerning = witness.size();
    };
    Climb lower(problem(reads_.calls), table_, params_.engine, question,
                {raise, [](const std::string&, const Refutation&) {}});
    Climb upper(problem(std::nullopt), table_, params_.engine, question, {note, cut});
    for (Effort effort = kFirstRound; !decided() && (lower.alive() || upper.alive());
         effort = grown(effort)) {
      lower.round(effort);
      if (decided()) return;
      // The whole state tells apart all that reads do.
      upper.narrow({lower.question().lowest, kInfinite});
      upper.round(effort);
      lower.narrow({2, upper.question().highest});
    }
    explain_gap(lower, upper, discerning);
  }

  void explain_gap(const Climb& lower, const Climb& upper, Count discerning) {
    const char* defect = "has no read";
    if (reads_.readability == Readability::PartlyReadable) defect = "can be read only in part";
    if (reads_.readability == Readability::Unknown) defect = "could not be proved readable";
    explain(fmt::format("The type {}, so Ruppert's condition bounds its number only from above.",
                        defect));
    if (upper.decided() && discerning > result_.lower) {
      explain(fmt::format("With a read of the whole state the number would be {}{}.",
                          params_.processes && discerning != kInfinite ? "at least " : "",
                          count_text(discerning)));
    }
    for (const Climb* climb : {&lower, &upper}) {
      for (const std::string& excuse : climb->excuses()) explain(excuse);
    }
  }

  void require_valid(const std::string& engine, const Witness& witness) {
    report({fmt::format("checking a witness for {}", count_text(witness.size())), std::nullopt});
    const Verdict verdict = check(spec_, witness, limits_);
    if (std::holds_alternative<Accepted>(verdict)) return;
    const auto* malformed = std::get_if<Malformed>(&verdict);
    throw std::logic_error(
        fmt::format("the checker rejected a witness of the {} engine: {}", engine,
                    malformed != nullptr ? malformed->reason : "two executions collide"));
  }

  void raise_lower(const std::string& engine, Witness witness) {
    witness.sight = reads_.calls;
    if (params_.processes) witness = witness.shrunk_to(*params_.processes);
    require_valid(engine, witness);
    result_.lower = witness.size();
    result_.lower_reason = {engine, "no two executions of the witness collide"};
    result_.witness = std::move(witness);
    publish();
  }

  void cut_upper(const std::string& engine, const Refutation& refutation) {
    if (refutation.processes == kInfinite) {
      if (result_.lower == kInfinite) throw std::logic_error("∞ was both proved and refuted");
      return;
    }
    result_.upper = refutation.processes - 1;
    result_.upper_reason = {engine, refutation.reason};
    publish();
  }

  void publish() {
    if (result_.lower > result_.upper) throw std::logic_error("the lower bound passed the upper");
    const std::scoped_lock lock(reporting_);
    if (params_.on_bounds) params_.on_bounds(result_);
  }

  void report(const Activity& activity) {
    const std::scoped_lock lock(reporting_);
    if (params_.on_activity) params_.on_activity(activity);
  }

  void explain(const std::string& sentence) {
    std::vector<std::string>& said = result_.open_because;
    if (!decided() && std::ranges::find(said, sentence) == said.end()) said.push_back(sentence);
  }

  Problem problem(Sight sight) {
    return {spec_, std::move(sight), limits_, std::bind_front(&Driver::report, this)};
  }

  [[nodiscard]] bool decided() const {
    return params_.processes ? result_.solves(*params_.processes).has_value() : result_.exact();
  }

  static Effort grown(Effort effort) { return std::min(effort + effort / 2, Meter::kUnlimited); }

  const Spec& spec_;
  const Params& params_;
  const Limits& limits_;
  LazyTable table_;
  Reads reads_;
  Result result_;
  std::mutex reporting_;
};

}  // namespace

std::optional<bool> Result::solves(Count processes) const {
  if (processes <= lower) return true;
  if (processes > upper) return false;
  return std::nullopt;
}

void Result::stop_with(Stop cause) {
  stop = cause;
  open_because.push_back(fmt::format("The search did not finish: {}.", Stopped(cause).what()));
}

Result solve(const Spec& spec, const Params& params, const Limits& limits) {
  return Driver(spec, params, limits).run();
}

}  // namespace cnum
