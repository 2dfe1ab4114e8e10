// An upper bound on the processes of a witness of wirings, from every start, with no search.
//
// Take one process off a witness of three or more. No two executions of the rest that different
// teams start end alike, or that process would run next with one view in both. So the rest is a
// witness even with no responses: the rules take every call to be silent, and responses add one.
//
// Each member of a witness is a rival of all the other team. So the teams lie on the two sides of
// one component of the graph of rivals, which is bounded in two ways.
//
// Prefixes. Teammates that run one after another act as one process, so a witness stays one when
// they are merged. Put each team in a row. If its prefixes compose to distinct calls of its side,
// it is no larger than that side. Now pair calls of one side with calls of the other. Two pairs
// that are all prefixes merge to a choice of four, and if each such choice collides, only one pair
// counts twice. This is Aspnes's count for shift registers, with its lemmas checked on the calls.
//
// Fading. Run a, and run a rival and then a. All other members of both teams can follow in both
// executions, and must keep them apart. So they are no more than the longest sequence that does.
#pragma once

#include "solver/engines/enumerate/wiring.hpp"

namespace cnum::enumerate {

// kInfinite if neither rule gives a bound.
Count most_processes(const WiredCalls& calls, Meter& meter);

}  // namespace cnum::enumerate
