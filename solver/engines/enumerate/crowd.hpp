// A crowd of processes that all call a, against one rival that calls b.
//
// With finitely many states and calls, a type is n-discerning for every n exactly when some start
// and some a and b allow a crowd of any size. Large witnesses repeat some (start, team, call,
// rival) without limit, and they shrink to that crowd and that rival. So ∞ is decided by closing
// the set of (state, has b run, one watched process's response) for each start, a and b. The
// same holds of n-recording, where nobody is watched and the final state is the whole view.
#pragma once

#include "solver/engines/enumerate/machine.hpp"
#include "solver/engines/enumerate/stamped_map.hpp"

namespace cnum::enumerate {

struct Crowd {
  Count size = 0;          // a crowd of this size has no collision; kInfinite if none has
  bool cut_short = false;  // the closure passed its limit, so a larger crowd may have none either
};

class CrowdClosure {
 public:
  CrowdClosure(Machine& machine, Condition condition) : machine_(machine), condition_(condition) {}

  Crowd largest(StateId start, CallId a, CallId b, std::size_t limit, Meter& meter);

 private:
  enum class Watched : std::uint8_t { Nobody, InCrowd, Rival };
  struct Configuration {
    StateId state;
    std::uint32_t response;
    Watched watched;
    bool rival_first;
    bool rival_ran;
  };

  // Both return false on a collision.
  bool step(Configuration from, CallId call, Watched mover);
  bool visit(const Configuration& reached);

  Machine& machine_;
  Condition condition_;
  StateId start_ = 0;
  bool rival_returns_ = false;  // an execution that the rival starts comes back to the start
  std::vector<Configuration> all_;
  StampedMap met_;
  StampedMap views_;
};

}  // namespace cnum::enumerate
