// The driver. A witness under the type's own reads is a protocol, so it raises the lower bound. A
// refutation under the whole state, or under the response budget, lowers the upper bound of any
// deterministic type. Where reads are as good as the state, one climb gives both bounds.
#include "solver/driver/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <mutex>

#include "solver/analysis/reads.hpp"
#include "solver/analysis/validate.hpp"
#include "solver/driver/climb.hpp"
#include "solver/verify/lower/checker.hpp"

namespace cnum {
namespace {

constexpr Effort kFirstRound = 30'000;
// Past this, no more is spent only to say what the number would be with a read.
constexpr Effort kLastRoundForWholeState = 1'000'000;

class Driver {
 public:
  Driver(const Spec& spec, const Params& params, const Limits& limits)
      : spec_(spec), params_(params), limits_(limits), table_(spec, limits) {
    result_.condition = params.condition;
  }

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
    if (params_.resumed) resume(*params_.resumed);
    report({"checking the spec", std::nullopt});
    result_.warnings = validate(spec_, limits_).warnings;
    reads_ = derive_reads(spec_, table_, limits_);
    result_.readability = reads_.readability;
    publish();
    if (decided()) return;
    // A process that crashes forgets its response, so then only reads can stand for the state.
    if (is_recording(params_.condition) ? reads_.readability == Readability::Readable
                                        : reads_.as_good_as_state()) {
      climb_both_bounds();
    } else if (params_.shard) {
      throw InputError(spec_.source.name,
                       "only the search of a readable type can be split into shards");
    } else {
      climb_each_bound();
    }
  }

  void resume(const Result& earlier) {
    if (earlier.witness) {
      if (!earlier.witness->sight || earlier.witness->condition != params_.condition ||
          !accepted(*earlier.witness)) {
        throw InputError("the witness in the checkpoint does not pass the checker");
      }
      keep(earlier.lower_reason.engine, *earlier.witness);
    }
    if (earlier.refutation) cut_upper(earlier.upper_reason.engine, *earlier.refutation);
    result_.shard_claim = earlier.shard_claim;
  }

  // The engine that led when the earlier run ended, as far as its bounds show.
  [[nodiscard]] std::string resumed_leader() const {
    return result_.lower > 2 ? result_.lower_reason.engine : result_.upper_reason.engine;
  }

  void climb_both_bounds() {
    const auto claim = [&](const ShardClaim& made) { result_.shard_claim = made; };
    Climb both(problem(std::nullopt, params_.condition), table_,
               params_.shard ? "enumerate" : params_.engine, open_question(),
               {std::bind_front(&Driver::raise_lower, this),
                std::bind_front(&Driver::cut_upper, this), claim});
    both.favour(resumed_leader());
    // A shard has one method, so it need never cut a cube short to give another a turn.
    for (Effort effort = params_.shard ? Meter::kUnlimited : kFirstRound; both.alive();
         effort = grown(effort))
      both.round(effort);
    for (const std::string& excuse : both.excuses()) explain(excuse);
  }

  void climb_each_bound() {
    const auto cut = std::bind_front(&Driver::cut_upper, this);
    Count with_a_read = 1;
    const auto note = [&](const std::string&, const Witness& witness) {
      const bool valid = accepted(witness);
      if (valid) with_a_read = witness.size();
      return valid;
    };
    Climb lower(problem(reads_.calls, params_.condition), table_, params_.engine, open_question(),
                {std::bind_front(&Driver::raise_lower, this), [](const auto&, const auto&) {}});
    Climb whole(problem(std::nullopt, params_.condition), table_, params_.engine, asked(),
                {note, cut});
    // A witness under the budget bounds nothing, so it needs no check. It only moves the search on.
    Climb budget(problem(std::nullopt, Condition::Budget), table_, "enumerate", open_question(),
                 {[](const auto&, const auto&) { return true; }, cut});
    lower.favour(resumed_leader());
    for (Effort effort = kFirstRound; lower.alive() || whole.alive() || budget.alive();
         effort = grown(effort)) {
      const bool settled = lower.decided() && budget.decided() && !is_recording(params_.condition);
      if (settled && effort > kLastRoundForWholeState) break;
      lower.narrow(open_question());
      lower.round(effort);
      if (decided()) return;
      // The whole state tells apart all that reads do.
      whole.narrow({result_.lower + 1, kInfinite});
      whole.round(effort);
      if (decided()) return;
      budget.narrow(open_question());
      budget.round(effort);
      if (decided()) return;
    }
    explain_gap();
    if (with_a_read > result_.lower) {
      const bool exact = with_a_read == kInfinite || (whole.decided() && !params_.processes);
      explain(fmt::format("With a read of the whole state the number would be {}{}.",
                          exact ? "" : "at least ", count_text(with_a_read)));
    }
    if (!budget.alive() && !budget.decided())
      explain(
          "The response budget may close the gap, but it needs a table of the type: try fewer "
          "values or a smaller capacity.");
    for (const Climb* climb : {&lower, &whole, &budget}) {
      for (const std::string& excuse : climb->excuses()) explain(excuse);
    }
  }

  void explain_gap() {
    const char* defect = "has no read";
    if (!reads_.calls.empty()) defect = "can be read only in part";
    if (reads_.readability == Readability::Unknown) defect = "could not be proved readable";
    explain(fmt::format(
        "The type {}, so the lower bound may use only {}, while the upper bound must allow for "
        "protocols that learn more by further updates.",
        defect,
        is_recording(params_.condition) ? "what reads return"
                                        : "one response and what reads return"));
  }

  bool accepted(const Witness& witness) {
    report({fmt::format("checking a witness for {}", count_text(witness.size())), std::nullopt});
    return std::holds_alternative<Accepted>(check(spec_, witness, limits_));
  }

  bool raise_lower(const std::string& engine, Witness witness) {
    witness.sight = reads_.calls;
    if (params_.processes) witness = witness.shrunk_to(*params_.processes);
    if (!accepted(witness)) return false;
    keep(engine, std::move(witness));
    return true;
  }

  void keep(const std::string& engine, Witness witness) {
    assert(witness.size() > result_.lower && witness.sight);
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
    if (refutation.processes > result_.upper) return;
    result_.upper = refutation.processes - 1;
    result_.upper_reason = {engine, refutation.reason};
    result_.refutation = refutation;
    publish();
  }

  void publish() {
    if (result_.lower > result_.upper && params_.resumed)
      throw InputError(
          "the checkpoint refutes what a witness proves; it is damaged, so start again");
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

  Problem problem(Sight sight, Condition under) {
    return {spec_, std::move(sight),  limits_,      std::bind_front(&Driver::report, this),
            under, params_.bookmarks, params_.shard};
  }

  [[nodiscard]] Question asked() const {
    return {params_.processes.value_or(2), params_.processes.value_or(kInfinite)};
  }
  // Requires !decided().
  [[nodiscard]] Question open_question() const {
    assert(!decided());
    return {std::max(asked().lowest, result_.lower + 1), std::min(asked().highest, result_.upper)};
  }
  [[nodiscard]] bool decided() const { return params_.answered_by(result_); }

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

bool Params::answered_by(const Result& result) const {
  return result.shard_claim || (processes ? result.solves(*processes).has_value() : result.exact());
}

Result solve(const Spec& spec, const Params& params, const Limits& limits) {
  assert(params.condition != Condition::Budget && params.processes != Count{0} &&
         params.processes != kInfinite);
  return Driver(spec, params, limits).run();
}

}  // namespace cnum
