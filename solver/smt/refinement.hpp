// Counterexample-guided search for a witness with given team sizes.
//
// The start and each process's call are unknowns. Z3 proposes a choice, the checker finds a
// collision, and that pair of executions is required to differ from then on. Every witness meets
// every such requirement, so when none is left to propose, there is none.
#pragma once

#include <map>

#include "solver/analysis/lanes.hpp"
#include "solver/checker/checker.hpp"

namespace cnum::smt {

// What the searches of one engine share.
struct Setting {
  const Problem& problem;
  // The spec with every well-formed state initial and no faults. Its states include all that count,
  // so what is refuted for it is refuted for the spec.
  const Spec& relaxed;
  const Lanes* lanes;  // if they are independent
};

class Refinement {
 public:
  enum class Progress : std::uint8_t { Open, Found, Refuted, GaveUp };

  // `larger` may be kInfinite if `smaller` is 1.
  Refinement(const Setting& setting, Count larger, Count smaller);

  Progress advance(Effort& effort);
  // After Found.
  [[nodiscard]] const Witness& witness() const { return witness_; }
  // After GaveUp.
  [[nodiscard]] const std::string& reason() const { return reason_; }

 private:
  using Positions = std::vector<std::array<std::size_t, 2>>;

  void seed();
  const Step& run(const Execution& execution, std::size_t length);
  // `shared` gives, for processes in both, their positions in each.
  void require_different(const std::array<Execution, 2>& executions, const Positions& shared);
  Progress examine();
  Progress accept();
  Progress give_up(std::string reason);

  const Setting& setting_;
  Translation z3_;
  bool infinite_;
  std::size_t team_a_;  // the first this many calls
  Exprs start_;
  std::vector<UnknownCall> calls_;
  std::vector<Lanes::Images> images_;
  std::map<Execution, Step> runs_;  // the last step of each prefix
  std::optional<UnknownRoute> route_;
  int skipped_ = 0;
  Effort owed_ = 0;
  Witness witness_;
  // Once set, choices have been excluded that may be witnesses, so running out refutes nothing.
  std::string reason_;
};

}  // namespace cnum::smt
