// Finds a collision of one choice under any condition. It is slower than Executions, because it
// keeps each execution's responses together, as the response budget needs.
#pragma once

#include "solver/engines/enumerate/budget.hpp"
#include "solver/engines/enumerate/executions.hpp"

namespace cnum::enumerate {

// By the team that starts each. Under n-recording one may be empty: the other ends like the start.
using Orders = std::array<Order, 2>;

class Outcomes {
 public:
  // `read` is needed under the response budget.
  Outcomes(Machine& machine, Condition condition, const Partition& read)
      : machine_(machine), condition_(condition), budget_(machine, read) {}

  // The choice is part of one of `processes`, whose other members are in neither execution.
  std::optional<Orders> collision(StateId start, std::span<const Member> choice, Count processes,
                                  Meter& meter);
  [[nodiscard]] Condition condition() const { return condition_; }
  Budget& budget() { return budget_; }

 private:
  // The first position of a group of equal members, and the response that one of them got.
  using Token = std::pair<std::uint32_t, std::uint32_t>;
  // Executions that agree in the first three have the same collisions and the same futures.
  struct Outcome {
    std::uint32_t team = 0;
    StateId state = 0;
    std::vector<Token> tokens;  // sorted
    std::size_t parent = 0;
    Token last;
  };

  // An earlier outcome that the newest one collides with. Outcome 0 is the empty execution.
  std::optional<std::size_t> partner(Count processes, Meter& meter);
  [[nodiscard]] Count unaware(const Outcome& one, const Outcome& other, Count processes) const;
  [[nodiscard]] Orders orders(std::size_t one, std::size_t other) const;

  Machine& machine_;
  Condition condition_;
  Budget budget_;
  std::vector<std::vector<std::uint32_t>> groups_;  // positions, under the first of each group
  std::array<std::size_t, 2> sizes_{};
  std::vector<Outcome> all_;
  std::array<std::unordered_map<std::uint32_t, std::vector<std::size_t>>, 2> by_seen_;  // by team
};

}  // namespace cnum::enumerate
