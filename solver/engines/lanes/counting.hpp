// Upper bounds by counting lanes. The arguments generalize those of Imbs, and of Ha, Tsigas and
// Anshus, from their registers to any independent lanes.
//
// Suppose first that calls return nothing. Two executions that share a process must then differ on
// some lane. Take i and j on different teams, and let `rest` be all other processes. A lane that
// someone in a common tail writes ends the same in both executions. So:
//
// Own lanes. If i only keeps and writes lanes, (i j rest | j rest) needs a lane that i alone
// writes.
//
// Pair lanes. If j is like that too, (i j rest | j i rest) needs a lane that just these two write.
//
// The rank rule. Calls that only flip commute, so they are on one team. For each non-empty subset S
// of them, (S tail | tail), with all other processes in the tail and a rival first, needs a lane
// that nobody writes and that S flips an odd number of times. So their flips are linearly
// independent over GF(2): g of them need g such lanes.
//
// Any bits. On two-valued lanes, let S range over the subsets of one team, with the team's other
// members in the tail. Those that flip every unwritten lane evenly form a space, and each needs a
// lane whose writers are all in S. Take one such lane and keep the subsets without one of its
// writers: the dimension falls by at most one, and that lane serves none of them. So a team has no
// more members than there are lanes.
//
// Lanes of different kinds have different sets of writers, so their counts add up. Each lane is
// allowed to choose freely, which only weakens the bound where arguments tie lanes together.
//
// Responses add at most one process: hold back one from a team of two or more and run it last, and
// equal states give it equal views. So the others are a witness even without their responses.
#pragma once

#include <map>

#include "solver/engines/engine.hpp"
#include "solver/symbolic/packing.hpp"

namespace cnum::lanes {

// The least number of processes that these rules refute, if any.
std::optional<Refutation> count_lanes(smt::Translation& z3, const Lanes& lanes,
                                      Condition condition);

// Tightens a count of writers where arguments tie lanes together.
class Packer {
 public:
  static bool applies(const Lanes& lanes, const Refutation& count);
  Packer(const Problem& problem, const Lanes& lanes, const Refutation& count);

  Answer refute(Count processes, Effort& effort);

 private:
  const Problem& problem_;
  smt::Translation z3_;
  Packing packing_;
  std::map<Count, smt::Expr> guards_;
  std::vector<std::size_t> idle_;
  Count lanes_;
  Count fitting_ = 1;  // this many silent processes cannot be refuted
};

}  // namespace cnum::lanes
