#include "solver/engines/lanes/builder.hpp"

#include <algorithm>

#include "solver/analysis/updates.hpp"

namespace cnum::lanes {
namespace {

using smt::Expr;
using smt::Exprs;

constexpr std::size_t kLargestBlock = 32;

class Builder {
 public:
  Builder(smt::Translation& z3, const Lanes& lanes, const LaneCall& call, Effort& effort)
      : z3_(z3),
        lanes_(lanes),
        call_(call),
        effort_(effort),
        start_(lanes.all().size()),
        rival_value_(start_.size()) {}

  std::optional<Witness> run(Plan plan) {
    Exprs pattern{z3_.guard(call_.call.is(plan.operation))};
    for (std::size_t lane = 0; lane < start_.size(); ++lane) {
      const bool touched = plan.block == 0 || lane / plan.block % 2 == 0;
      (touched ? under_rival_ : beside_rival_).push_back(lane);
      pattern.push_back(!touched          ? call_.keeps[lane]
                        : plan.block == 0 ? call_.flips[lane]
                                          : call_.writes[lane]);
    }
    if (under_rival_.empty() || !possible(pattern)) return std::nullopt;
    const Group rival{Team::B, call_.call.read(), 1};
    for (const std::size_t lane : under_rival_) rival_value_[lane] = written(lane);
    if (plan.block == 0) {
      add_single_lane_members();
    } else {
      add_two_lane_members();
      add_wider_members();
    }
    if (groups_.empty()) return std::nullopt;
    for (const std::size_t lane : under_rival_) make_visible(lane, rival_value_[lane]);
    groups_.push_back(rival);
    return Witness{lanes_.state(start_), {}, groups_};
  }

 private:
  bool possible(const Exprs& assumptions) {
    return z3_.check(effort_, assumptions) == smt::Status::Sat;
  }

  std::size_t written(std::size_t lane) {
    const Exprs& values = call_.from_zero[lane];
    return std::ranges::find_if(values, [&](const Expr& is_it) { return z3_.holds(is_it); }) -
           values.begin();
  }

  void make_visible(std::size_t lane, std::size_t value) { start_[lane] = value == 0 ? 1 : 0; }

  // Takes the call of the last model as a member, and the lanes that it touches out of use.
  void take_member(const std::vector<std::size_t>& touched) {
    groups_.push_back({Team::A, call_.call.read(), 1});
    for (const std::size_t lane : touched) {
      make_visible(lane, written(lane));
      std::erase(under_rival_, lane);
      std::erase(beside_rival_, lane);
    }
  }

  // A lane that the rival flips shows by itself whether its member came first. The last is the
  // rival's.
  void add_single_lane_members() {
    for (const std::size_t lane : std::vector(under_rival_)) {
      Exprs member = call_.keeps;
      member[lane] = call_.writes[lane];
      if (under_rival_.size() > 1 && possible(member)) take_member({lane});
    }
  }

  // The lowest lanes go first, which leaves whole blocks for wider calls.
  void add_two_lane_members() {
    for (const std::size_t pair : std::vector(under_rival_)) {
      for (std::size_t i = 0; i < beside_rival_.size() && under_rival_.size() > 1 && effort_ > 0;
           ++i) {
        const std::size_t own = beside_rival_[i];
        Exprs member = call_.keeps;
        member[own] = call_.writes[own];
        member[pair] = call_.writes[pair];
        member.emplace_back(!call_.from_zero[pair][rival_value_[pair]]);
        if (!possible(member)) continue;
        take_member({own, pair});
        break;
      }
    }
  }

  void add_wider_members() {
    while (!beside_rival_.empty() && under_rival_.size() > 1) {
      std::vector<bool> open(start_.size());
      Exprs own;
      Exprs pairs;
      for (const std::size_t lane : beside_rival_) {
        open[lane] = true;
        own.push_back(call_.writes[lane]);
      }
      // The last of the rival's lanes stays its own.
      for (const std::size_t lane : std::span(under_rival_).first(under_rival_.size() - 1)) {
        open[lane] = true;
        pairs.emplace_back(call_.writes[lane] && !call_.from_zero[lane][rival_value_[lane]]);
      }
      Exprs member{z3_.guard(z3_.any(own) && z3_.any(pairs))};
      for (std::size_t lane = 0; lane < open.size(); ++lane) {
        if (!open[lane]) member.push_back(call_.keeps[lane]);
      }
      if (!possible(member)) return;
      // Touch as few lanes as possible, sparing the high ones first.
      std::vector<std::size_t> touched;
      for (std::size_t lane = open.size(); lane-- > 0;) {
        if (!open[lane]) continue;
        member.push_back(call_.keeps[lane]);
        if (possible(member)) continue;
        member.pop_back();
        touched.push_back(lane);
      }
      if (!possible(member)) return;
      take_member(touched);
    }
  }

  smt::Translation& z3_;
  const Lanes& lanes_;
  const LaneCall& call_;
  Effort& effort_;
  std::vector<std::size_t> start_;
  std::vector<std::size_t> rival_value_;
  std::vector<std::size_t> under_rival_;   // free lanes that the rival touches
  std::vector<std::size_t> beside_rival_;  // and that it does not
  std::vector<Group> groups_;
};

}  // namespace

std::vector<Plan> plans(const Spec& spec, const Lanes& lanes) {
  std::vector<Plan> all;
  const std::size_t operations = witness_operations(spec).size();
  for (std::size_t block = 0; block <= std::min(kLargestBlock, lanes.all().size() / 2); ++block) {
    for (std::size_t operation = 0; operation < operations; ++operation)
      all.push_back({operation, block});
  }
  return all;
}

std::optional<Witness> build(smt::Translation& z3, const Lanes& lanes, const LaneCall& call,
                             Plan plan, Effort& effort) {
  return Builder(z3, lanes, call, effort).run(plan);
}

}  // namespace cnum::lanes
