#include "solver/engines/game/scheduler.hpp"

#include <algorithm>

namespace cnum::game {
namespace {

using Form = Standing::Form;

// What a chase keeps of a position.
Position unaware_part(const Position& position) {
  Position part{position.states};
  part.standings.reserve(position.standings.size());
  for (const Standing& standing : position.standings) {
    if (standing.unaware()) part.standings.push_back({Form::Free, standing.kind});
  }
  return canonical(std::move(part));
}

// The chase of an unaware process of the least kind, which is the first of unaware_part().
std::vector<Move> chases(const Position& position) {
  const auto first = std::ranges::min_element(position.standings, {}, [](const Standing& one) {
    return std::pair(!one.unaware(), one.kind);
  });
  if (first == position.standings.end() || !first->unaware()) return {};
  return {{Move::Form::Chase, static_cast<Id>(first - position.standings.begin())}};
}

// Of equal processes only the first moves. Half run ones come last in a position, and go first.
std::vector<Move> runs(const Position& position) {
  std::vector<Move> moves;
  for (auto i = static_cast<Id>(position.standings.size()); i-- > 0;) {
    const Standing& standing = position.standings[i];
    if (standing.form == Form::Free || (i > 0 && standing == position.standings[i - 1])) continue;
    if (standing.form != Form::RanIn1) moves.push_back({Move::Form::RunIn1, i});
    if (standing.form != Form::RanIn2) moves.push_back({Move::Form::RunIn2, i});
  }
  return moves;
}

std::vector<Move> ask_or_run(const Position& position) {
  if (!position.standings.empty() && position.standings[0].form == Form::Free)
    return {{Move::Form::Ask, 0}};
  return runs(position);
}

// The one with the fewest processes is the likeliest to be lost.
std::vector<Position> open_outcomes(const Arena& arena, const Position& position, Move move,
                                    Meter& meter) {
  std::vector<Position> all = outcomes(arena, position, move);
  meter.charge(all.size() * (250 + 25 * position.standings.size()));
  std::erase_if(all, evidently_won);
  for (Position& outcome : all) outcome = canonical(std::move(outcome));
  std::ranges::stable_sort(all, std::greater{},
                           [](const Position& one) { return one.standings.size(); });
  return all;
}

}  // namespace

Scheduler::Scheduler(const Arena& arena)
    : arena_(arena),
      chase_({chases, std::bind_front(open_outcomes, std::cref(arena)), {}}),
      whole_({ask_or_run, std::bind_front(open_outcomes, std::cref(arena)),
              [this](const Position& position, Meter& meter) {
                return wins_directly({position}, meter);
              }}) {}

Scheduler::Outcome Scheduler::play(const Choice& choice, Effort allowance, Meter& meter) {
  std::vector<Position> from = openings(arena_, choice);
  meter.charge(from.size() * (150 + 15 * choice.processes));
  if (std::ranges::any_of(from, evidently_won)) return Outcome::Won;
  for (Position& opening : from) opening = canonical(std::move(opening));
  Outcome outcome = Outcome::Open;
  Meter own(meter.limits(), allowance);
  try {
    if (wins_directly(from, own)) {
      outcome = Outcome::Won;
    } else if (choice.whole()) {
      const auto wins = [&](const Position& opening) { return whole_.wins(opening, own); };
      outcome = std::ranges::any_of(from, wins) ? Outcome::Won : Outcome::Lost;
    }
  } catch (const OutOfEffort&) {
    outcome = Outcome::Open;
  }
  meter.charge(own.spent() * Meter::kStepsPerEffort);
  return outcome;
}

// Breadth first, so that the strategy is short.
bool Scheduler::wins_directly(std::vector<Position> from, Meter& meter) {
  struct Arrival {
    const Position* from = nullptr;
    Move move;
  };
  std::unordered_map<Position, Arrival, PositionHash> met;
  std::vector<const Position*> order;
  // Returns whether it is won.
  const auto visit = [&](Position position, Arrival arrival) {
    meter.charge(400 + 40 * position.standings.size());
    const auto known = direct_.find(position);
    bool won = evidently_won(position) || (known != direct_.end() && known->second);
    if (!won && known == direct_.end() && !met.contains(position)) {
      check_memory(position, met.size(), meter.limits());
      won = chase_.wins(unaware_part(position), meter);
      if (won) direct_.emplace(position, chases(position)[0]);
      if (!won) order.push_back(&met.emplace(std::move(position), arrival).first->first);
    }
    for (; won && arrival.from != nullptr; arrival = met.at(*arrival.from))
      direct_.emplace(*arrival.from, arrival.move);
    return won;
  };
  for (Position& position : from) {
    if (visit(std::move(position), {})) return true;
  }
  for (std::size_t at = 0; at < order.size(); ++at) {
    for (const Move move : runs(*order[at])) {
      const std::size_t world = move.form == Move::Form::RunIn1 ? 0 : 1;
      if (visit(canonical(run(arena_, *order[at], move.process, world)), {order[at], move}))
        return true;
    }
  }
  for (const Position* position : order) direct_.emplace(*position, std::nullopt);
  return false;
}

void Scheduler::check_memory(const Position& typical, std::size_t more,
                             const Limits& limits) const {
  const std::size_t each = 160 + sizeof(Standing) * typical.standings.size();
  if ((chase_.size() + direct_.size() + whole_.size() + more) * each > limits.memory() / 4)
    throw TooLarge("the positions of the game do not fit in memory");
}

std::optional<Move> Scheduler::winning_move(const Position& position) const {
  if (const auto known = direct_.find(position); known != direct_.end() && known->second)
    return known->second;
  const std::optional<Move> chase = chase_.winning_move(position);
  return chase ? chase : whole_.winning_move(position);
}

bool Scheduler::extend(Wins& wins, const Position& position, const Limits& limits) const {
  // Returns whether it is known to be won.
  const auto list = [&](const Position& reached) {
    if (evidently_won(reached)) return true;
    Position least = canonical(reached);
    const std::optional<Move> move = winning_move(least);
    if (move && wins.listed.insert(least).second) wins.moves.emplace_back(std::move(least), *move);
    return move.has_value();
  };
  std::size_t at = wins.moves.size();
  if (!list(position)) return false;
  for (; at < wins.moves.size(); ++at) {
    limits.poll();
    if (!std::ranges::all_of(outcomes(arena_, wins.moves[at].first, wins.moves[at].second), list))
      throw std::logic_error("the wins of the game do not make a strategy");
  }
  return true;
}

Strategy Scheduler::strategy(Count processes, const Limits& limits) const {
  Wins wins;
  const auto add = [&](const Position& opening) { return extend(wins, opening, limits); };
  const Walker walker{[&](const Choice& choice) {
                        limits.poll();
                        const std::vector<Position> from = openings(arena_, choice);
                        return std::ranges::any_of(from, evidently_won) ||
                               std::ranges::any_of(from, add);
                      },
                      [](const Choice&) { return false; }};
  for (Id start = 0; start < arena_.states(); ++start) {
    if (!walk_choices(arena_, start, processes, walker))
      throw std::logic_error("the wins of the game leave out a choice");
  }
  return std::move(wins.moves);
}

}  // namespace cnum::game
