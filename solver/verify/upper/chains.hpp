// A bound on the processes of any witness, for calls that are functions of the state.
//
// Without one of its three or more processes, a witness has no two executions of different teams
// that end alike: that process would have one view after both. So it is enough to bound witnesses
// of silent calls, and to add one if some call responds.
//
// Two calls are rivals if they are such a witness by themselves. Take a call of team A, then its
// rivals, their rivals and so on, by turns: that gives each team a side that holds all its calls.
// Two rules bound the teams on those sides.
//
// Prefixes. Merging teammates that run in a row only removes executions. If a merged run is always
// a call of its side, and no run leaves the prefix before it as it is, then a team's prefixes are
// distinct calls of its side. Some calls are paired across the sides. If the four merged processes
// that reach any two pairs collide, the teams' prefixes fill at most one pair.
//
// Fading. The executions (a) and (b a) stay apart while all other processes follow in both.
#pragma once

#include "solver/verify/upper/model.hpp"

namespace cnum::proof {

// Whether the rules show that no witness has that many processes.
bool chains_refute(FunctionModel& model, Count processes, Meter& meter);

}  // namespace cnum::proof
