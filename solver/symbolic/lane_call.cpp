#include "solver/symbolic/lane_call.hpp"

#include <algorithm>

namespace cnum {

LaneCall::LaneCall(smt::Translation& z3, const Lanes& lanes) : call(z3, lanes.operations()) {
  const Lanes::Images images = lanes.images(z3, call);
  const auto named = [&](const smt::Expr& condition) {
    smt::Expr name = z3.fresh_bool();
    z3.add(name == condition);
    return name;
  };
  for (const Lanes::Lane& lane : lanes.all()) {
    const auto maps = [&](std::size_t from, std::size_t to) {
      return lanes.has(z3, images[from], lane, to);
    };
    smt::Exprs fixed_points;
    smt::Exprs constants;
    from_zero.emplace_back();
    for (std::size_t value = 0; value < lane.radix; ++value) {
      fixed_points.push_back(maps(value, value));
      from_zero.back().push_back(named(maps(0, value)));
      smt::Exprs from_all;
      for (std::size_t old = 0; old < lane.radix; ++old) from_all.push_back(maps(old, value));
      constants.push_back(z3.all(from_all));
    }
    keeps.push_back(named(z3.all(fixed_points)));
    writes.push_back(named(z3.any(constants)));
    flips.push_back(
        named(lane.radix == 2 ? maps(0, 1) && maps(1, 0) : z3.context().bool_val(false)));
  }
}

smt::Expr LaneCall::obeys(LaneRule rule, smt::Translation& z3, const Lanes& lanes) const {
  const auto on_every_lane = [&](const smt::Exprs& does) {
    smt::Exprs each;
    for (std::size_t i = 0; i < does.size(); ++i) each.emplace_back(keeps[i] || does[i]);
    return z3.all(each);
  };
  if (rule == LaneRule::Writes || rule == LaneRule::Packing) return on_every_lane(writes);
  if (rule == LaneRule::WritesOrFlips) {
    smt::Exprs either;
    for (std::size_t i = 0; i < keeps.size(); ++i) either.emplace_back(writes[i] || flips[i]);
    return on_every_lane(either);
  }
  if (rule == LaneRule::Bits) return z3.context().bool_val(lanes.are_bits());
  const LaneCall other(z3, lanes);
  smt::Exprs same;
  for (std::size_t i = 0; i < keeps.size(); ++i) {
    same.emplace_back(other.keeps[i] || (flips[i] && other.flips[i]) ||
                      (writes[i] && other.writes[i] && z3.equal(from_zero[i], other.from_zero[i])));
  }
  return on_every_lane(same);
}

}  // namespace cnum
