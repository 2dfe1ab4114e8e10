// Finds the scheduler's wins, the simplest first, and remembers them.
//
// 1. By chasing alone, which is the response budget.
// 2. *Directly*: by runs that lead to a position of the first kind. Collisions are among these.
// 3. By any moves. A free process is then asked at once, since knowing its call can only help.
#pragma once

#include <unordered_set>

#include "solver/engines/game/safety.hpp"
#include "solver/verify/upper/choices.hpp"

namespace cnum::game {

class Scheduler {
 public:
  enum class Outcome : std::uint8_t { Won, Lost, Open };

  // A strategy that grows.
  struct Wins {
    Strategy moves;
    std::unordered_set<Position, PositionHash> listed;
  };

  explicit Scheduler(const Arena& arena);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;

  // Spends about `allowance` at most, and charges it to the meter. A part of a choice is tried only
  // directly, and so is never Lost. Throws TooLarge when the positions fill their memory.
  Outcome play(const Choice& choice, Effort allowance, Meter& meter);
  // If the position is known to be won, adds it and all that it leads to, and returns true.
  bool extend(Wins& wins, const Position& position, const Limits& limits) const;
  // The wins that the verifier's walk needs. Requires that play() has won all that this walk asks.
  [[nodiscard]] Strategy strategy(Count processes, const Limits& limits) const;

 private:
  bool wins_directly(std::vector<Position> from, Meter& meter);
  [[nodiscard]] std::optional<Move> winning_move(const Position& position) const;
  void check_memory(const Position& typical, std::size_t more, const Limits& limits) const;

  const Arena& arena_;
  SafetyGame<Position, PositionHash> chase_;
  // The move of each position that is won directly, and nothing for each that is known not to be.
  std::unordered_map<Position, std::optional<Move>, PositionHash> direct_;
  SafetyGame<Position, PositionHash> whole_;
};

}  // namespace cnum::game
