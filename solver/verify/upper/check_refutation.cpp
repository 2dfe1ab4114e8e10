#include "solver/verify/upper/check_refutation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "solver/symbolic/packing.hpp"
#include "solver/symbolic/unknown_choice.hpp"

namespace cnum::proof {
namespace {

constexpr Effort kEffort = Effort{1} << 28;
constexpr Count kMaxReplayed = 4096;

void prove(smt::Translation& z3, const smt::Expr& counterexample, const std::string& claim,
           const Transcript& transcript) {
  const smt::Status status = z3.refute(counterexample, kEffort, claim, transcript);
  if (status == smt::Status::Sat) throw Rejected("it is not true that " + claim);
  if (status != smt::Status::Unsat) throw TooLarge("Z3 could not decide whether " + claim);
}

// The fewest lanes that a witness of silent calls needs, by the lemmas in docs/lanes.md.
Count lanes_needed(LaneRule rule, Count processes) {
  if (processes < 2) return 0;
  switch (rule) {
    case LaneRule::Commute: return kInfinite;
    case LaneRule::Writes: return 2 * processes - 1;
    case LaneRule::WritesOrFlips: return processes;
    case LaneRule::Packing:
      return processes < 4 ? kInfinite : 3 * processes - 4;  // but for one rival
    case LaneRule::Bits: break;
  }
  return (processes + 1) / 2;
}

std::string check_lanes(const Spec& spec, const Refutation& refutation, const LaneCount& count,
                        const Limits& limits, const Transcript& transcript) {
  const auto proof = Lanes::prove(spec, limits, transcript);
  if (const auto* why_not = std::get_if<std::string>(&proof)) throw Rejected(*why_not);
  const Lanes& lanes = std::get<Lanes>(proof);
  smt::Translation z3(spec, limits);
  const LaneCall call(z3, lanes);
  const std::set<std::size_t> idle(count.idle.begin(), count.idle.end());
  smt::Exprs kept;
  for (const std::size_t lane : idle) {
    if (lane >= call.keeps.size()) throw Rejected(fmt::format("there is no lane {}", lane));
    kept.push_back(call.keeps[lane]);
  }
  if (!idle.empty()) prove(z3, !z3.all(kept), "no call changes an idle lane", transcript);
  constexpr std::array kClaims{
      "any two calls commute on every lane", "every call keeps or writes each lane",
      "every call only keeps and writes lanes, or only keeps and flips them",
      "every lane has two values", "every call keeps or writes each lane"};
  const char* claim = kClaims.at(static_cast<std::size_t>(count.rule));
  prove(z3, !call.obeys(count.rule, z3, lanes), claim, transcript);

  const Count silent = refutation.processes - added_by_responses(spec, refutation.condition);
  const Count there = lanes.all().size() - idle.size();
  if (lanes_needed(count.rule, silent) <= there) {
    throw Rejected(fmt::format("counting {} lanes does not exclude {} processes", there,
                               refutation.processes));
  }
  const bool packed = count.rule == LaneRule::Packing;
  if (packed) {
    smt::Translation packer(spec, limits);
    prove(packer, Packing(packer, lanes, transcript).fits(silent),
          fmt::format("the lanes of {} calls and one rival do not pack", silent - 1), transcript);
  }
  return fmt::format(
      "the {} lanes are independent and {} (Z3); so they are too few for {} processes{}", there,
      claim, refutation.processes,
      packed ? ", unless a team has one member, and then no calls fit (Z3)" : "");
}

void check_pair(const ExecutionPair& pair, Count team_a, const Refutation& refutation) {
  for (std::size_t team = 0; team < 2; ++team) {
    const Execution& execution = pair[team];
    if (execution.empty() && !pair[1 - team].empty() &&
        refutation.condition == Condition::Recording)
      continue;
    const std::set<std::size_t> distinct(execution.begin(), execution.end());
    if (execution.empty() || distinct.size() < execution.size() ||
        *distinct.rbegin() >= refutation.processes || (execution[0] < team_a) != (team == 0)) {
      throw Rejected("a pair is not two executions that different teams start");
    }
  }
}

std::string check_separations(const Spec& spec, const Refutation& refutation,
                              const Separations& separations, const Limits& limits,
                              const Transcript& transcript) {
  if (separations.splits.size() != refutation.processes / 2) {
    throw Rejected(fmt::format("the pairs do not cover each way to split {} processes into teams",
                               refutation.processes));
  }
  const auto proof = Lanes::prove(spec, limits, transcript);
  std::size_t pairs = 0;
  for (Count smaller = 1; smaller <= separations.splits.size(); ++smaller) {
    const Count larger = refutation.processes - smaller;
    smt::Translation z3(spec, limits);
    UnknownChoice choice(z3, std::get_if<Lanes>(&proof), {larger, smaller}, std::nullopt,
                         refutation.condition == Condition::Recording);
    for (const ExecutionPair& pair : separations.splits[smaller - 1]) {
      check_pair(pair, larger, refutation);
      choice.separate(pair);
      ++pairs;
    }
    prove(z3, z3.context().bool_val(true),
          fmt::format("with teams of {} and {}, one of the listed pairs collides", larger, smaller),
          transcript);
  }
  return fmt::format(
      "in every choice for {} processes, one of {} listed pairs of executions collides (Z3)",
      refutation.processes, pairs);
}

void replay(Board& board, const Log& log, const std::vector<Move>& moves,
            const Refutation& refutation) {
  const Rejected gap(
      fmt::format("the log does not exhaust the choices for {} processes", refutation.processes));
  for (const Move& move : moves) {
    if (board.finished()) throw Rejected("the log goes on after its end");
    if (move.form == Move::Form::Strike) {
      if (move.number >= log.patterns.size())
        throw Rejected("the log names a collision that it does not list");
      board.strike(move.team, log.patterns[move.number]);
    } else if (move.form == Move::Form::Branch) {
      if (board.choice().size() >= refutation.processes ||
          !std::ranges::binary_search(board.candidates(move.team), move.number))
        throw Rejected(gap);
      board.branch({move.team, move.number});
    } else {
      if (!board.hopeless()) throw Rejected(gap);
      board.close();
    }
  }
  if (!board.finished()) throw Rejected(gap);
}

std::size_t replay_all(Model& model, const std::vector<Symmetry>& symmetries, const Log& log,
                       const Refutation& refutation, Meter& meter) {
  std::set<Id> covered;
  std::size_t moves = 0;
  for (const auto& [start, game] : log.starts) {
    if (start >= model.starts()) throw Rejected("the log has a start that the type has not");
    Board board(model, symmetries, refutation.condition, refutation.processes, start, meter);
    replay(board, log, game, refutation);
    moves += game.size();
    for (std::vector<Id> pending{start}; !pending.empty();) {
      const Id state = pending.back();
      pending.pop_back();
      if (!covered.insert(state).second) continue;
      for (const Symmetry& symmetry : symmetries) pending.push_back(symmetry.states[state]);
    }
  }
  if (covered.size() < model.starts()) throw Rejected("the log leaves out a start state");
  return moves;
}

std::string check_log(const Spec& spec, const Refutation& refutation, const Log& log,
                      const Limits& limits, const Transcript& transcript) {
  if (refutation.processes > kMaxReplayed) throw TooLarge("there are too many processes to replay");
  Meter meter(limits, Meter::kUnlimited);
  if (std::get<Enumeration>(refutation.argument).start_free) {
    // Different functions may agree on a start, so only their equality means anything.
    if (refutation.condition != Condition::Discerning)
      throw Rejected("a start-free log can only be about n-discerning");
    FunctionModel model(spec, meter, transcript);
    const std::size_t moves = replay_all(model, {}, log, refutation, meter);
    return fmt::format(
        "the {} calls only move, flip and set cells (Z3); a replay of {} moves exhausts the "
        "choices for {} processes, from all starts at once",
        model.calls(), moves, refutation.processes);
  }
  StateModel model(spec, refutation.condition, meter);
  std::vector<Symmetry> symmetries;
  for (const Permutation& states : log.symmetries) {
    std::optional<Permutation> calls = model.on_calls(states);
    if (!calls) throw Rejected("the log uses a symmetry that the type has not");
    symmetries.push_back({states, std::move(*calls)});
  }
  const std::size_t moves = replay_all(model, symmetries, log, refutation, meter);
  return fmt::format(
      "a replay of {} moves, with {} symmetries proved, exhausts the choices for {} processes over "
      "{} states and {} calls",
      moves, symmetries.size(), refutation.processes, model.starts(), model.calls());
}

}  // namespace

std::string check_refutation(const Spec& spec, const Refutation& refutation, const Log& log,
                             const Limits& limits, const Transcript& transcript) {
  if (refutation.processes < 2) throw Rejected("one process needs no agreement");
  return smt::guarded(limits, [&] {
    if (const auto* count = std::get_if<LaneCount>(&refutation.argument))
      return check_lanes(spec, refutation, *count, limits, transcript);
    if (const auto* pairs = std::get_if<Separations>(&refutation.argument))
      return check_separations(spec, refutation, *pairs, limits, transcript);
    return check_log(spec, refutation, log, limits, transcript);
  });
}

}  // namespace cnum::proof
