#include "solver/smt/refinement.hpp"

#include <algorithm>
#include <utility>

#include "objects/evaluator.hpp"
#include "solver/checker/listing.hpp"
#include "solver/smt/invariant.hpp"

namespace cnum::smt {
namespace {

constexpr std::size_t kMaxClosure = 1 << 12;
constexpr std::size_t kMaxListing = 1 << 20;
constexpr std::size_t kMaxExecution = 300;
constexpr int kMaxSkipped = 8;
constexpr Effort kEffortToStart = 10'000;

}  // namespace

Refinement::Refinement(const Setting& setting, Count larger, Count smaller)
    : setting_(setting),
      z3_(setting.problem.spec, setting.problem.limits),
      infinite_(larger == kInfinite),
      team_a_(infinite_ ? 1 : larger),
      start_(z3_.unknowns(z3_.spec().state)),
      owed_(kEffortToStart) {
  z3_.add(z3_.well_formed(start_));
  runs_[{}].next = start_;
  for (std::size_t process = 0; process < team_a_ + smaller; ++process) {
    calls_.emplace_back(z3_, witness_operations(z3_.spec()));
    if (setting.lanes != nullptr) images_.push_back(setting.lanes->images(z3_, calls_.back()));
    // Teammates can be renamed, so their calls may as well ascend.
    if (process != 0 && process != team_a_) z3_.add(calls_[process - 1].precedes(calls_[process]));
  }
  seed();
}

// A common tail of all other processes gives them every chance to hide a difference.
void Refinement::seed() {
  for (std::size_t a = 0; a < team_a_; ++a) {
    for (std::size_t b = team_a_; b < calls_.size(); ++b) {
      for (std::array<Execution, 2> pair :
           {std::array<Execution, 2>{{{a, b}, {b, a}}}, {{{a, b}, {b}}}, {{{a}, {b, a}}}}) {
        Positions shared;
        for (std::size_t process = 0; process < calls_.size(); ++process) {
          std::array<std::size_t, 2> at{};
          for (std::size_t side = 0; side < 2; ++side) {
            if (process != a && process != b) pair[side].push_back(process);
            at[side] = std::ranges::find(pair[side], process) - pair[side].begin();
          }
          if (at[0] < pair[0].size() && at[1] < pair[1].size()) shared.push_back(at);
        }
        require_different(pair, shared);
      }
    }
  }
}

const Step& Refinement::run(const Execution& execution, std::size_t length) {
  const Execution prefix(execution.begin(),
                         execution.begin() + static_cast<std::ptrdiff_t>(length));
  if (const auto known = runs_.find(prefix); known != runs_.end()) return known->second;
  const Exprs& state = run(execution, length - 1).next;
  Step step = calls_[prefix.back()].apply(state);
  // The same next state, in a far smaller circuit.
  if (setting_.lanes != nullptr)
    step.next = setting_.lanes->step(z3_, images_[prefix.back()], state);
  owed_ += 20 + static_cast<Effort>(z3_.spec().terms.size());
  return runs_.emplace(prefix, std::move(step)).first->second;
}

void Refinement::require_different(const std::array<Execution, 2>& executions,
                                   const Positions& shared) {
  Exprs same_response;
  for (const auto& [first, second] : shared) {
    const Exprs& response = run(executions[0], first + 1).response;
    same_response.push_back(z3_.equal(response, run(executions[1], second + 1).response));
  }
  const Sight& sight = setting_.problem.sight;
  const Exprs seen = z3_.seen(sight, run(executions[0], executions[0].size()).next);
  const Expr same_state =
      z3_.equal(seen, z3_.seen(sight, run(executions[1], executions[1].size()).next));
  z3_.add(!(same_state && z3_.any(same_response)));
}

Refinement::Progress Refinement::advance(Effort& effort) {
  Progress progress = Progress::Open;
  while (progress == Progress::Open && effort > 0) {
    switch (z3_.check(effort)) {
      case Status::Sat: progress = examine(); break;
      case Status::Unsat: progress = reason_.empty() ? Progress::Refuted : Progress::GaveUp; break;
      case Status::GaveUp: progress = give_up("Z3 could not decide its query"); break;
      case Status::OutOfEffort: break;
    }
    effort -= std::exchange(owed_, 0);
  }
  return progress;
}

Refinement::Progress Refinement::examine() {
  const State start = z3_.read(z3_.spec().state, start_);
  witness_ = {start, {start, {}}, {}, setting_.problem.sight};
  for (const UnknownCall& call : calls_) {
    const bool in_a = witness_.groups.size() < team_a_;
    witness_.groups.push_back(
        {in_a ? Team::A : Team::B, call.read(), in_a && infinite_ ? kInfinite : 1});
  }
  owed_ += 300 + (Effort{5} << std::min<std::size_t>(calls_.size(), 16));
  std::optional<Verdict> verdict;
  try {
    verdict = check_by_listing(setting_.relaxed, witness_, z3_.limits(),
                               infinite_ ? kMaxClosure : kMaxListing);
  } catch (const TooLarge& error) {
    if (!infinite_) return give_up(error.what());
    owed_ += 2 * kEffortToStart;
    if (find_invariant(setting_.relaxed, witness_, z3_.limits())) return accept();
  }
  if (verdict && std::holds_alternative<Accepted>(*verdict)) return accept();
  const Collision* collision = verdict ? std::get_if<Collision>(&*verdict) : nullptr;
  if (collision != nullptr &&
      collision->executions[0].size() + collision->executions[1].size() <= kMaxExecution) {
    require_different(collision->executions, {collision->watched});
    return Progress::Open;
  }
  // Another start may be easier to judge.
  reason_ = "a candidate could be neither confirmed nor refuted";
  z3_.add(!z3_.equal(start_, z3_.constants(z3_.spec().state, start)));
  return ++skipped_ < kMaxSkipped ? Progress::Open : Progress::GaveUp;
}

// The choice has no collision. It is a witness if its start counts.
Refinement::Progress Refinement::accept() {
  if (route_) witness_.route = route_->read();
  if (route_ || Evaluator(z3_.spec()).initial(witness_.start)) return Progress::Found;
  reason_ = "there is a witness from a state that could not be shown reachable";
  route_.emplace(z3_, kRouteSteps);
  z3_.add(z3_.equal(route_->end(), start_));
  return Progress::Open;
}

Refinement::Progress Refinement::give_up(std::string reason) {
  reason_ = std::move(reason);
  return Progress::GaveUp;
}

}  // namespace cnum::smt
