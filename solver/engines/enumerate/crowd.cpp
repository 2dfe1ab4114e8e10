#include "solver/engines/enumerate/crowd.hpp"

namespace cnum::enumerate {

// Round k adds the configurations that need exactly k of the crowd. One that was met in an earlier
// round is not added again: all that follows from it has been met, or will be, no later.
Crowd CrowdClosure::largest(StateId start, CallId a, CallId b, std::size_t limit, Meter& meter) {
  all_.clear();
  met_.clear();
  views_.clear();
  const Configuration origin{start, 0, Watched::Nobody, false, false};
  start_ = start;
  rival_returns_ = false;
  if (!step({start, 0, Watched::Nobody, true, false}, b, Watched::Rival)) return {0, false};
  std::size_t begin = 0;
  for (Count crowd = 1;; ++crowd) {
    const std::size_t end = all_.size();
    meter.charge(50 * (end - begin));
    bool clean = crowd > 1 || step(origin, a, Watched::InCrowd);
    for (std::size_t i = begin; i < end && clean; ++i) clean = step(all_[i], a, Watched::InCrowd);
    for (std::size_t i = end; i < all_.size() && clean; ++i) {
      if (!all_[i].rival_ran) clean = step(all_[i], b, Watched::Rival);
    }
    if (!clean || (rival_returns_ && crowd > 1)) return {crowd - 1, false};
    if (rival_returns_) return {1, false};
    if (all_.size() == end) return {kInfinite, false};
    if (all_.size() > limit) return {crowd, true};
    begin = end;
  }
}

bool CrowdClosure::step(Configuration from, CallId call, Watched mover) {
  Configuration reached = from;
  reached.state = machine_.next(from.state, call);
  reached.rival_ran |= mover == Watched::Rival;
  if (!visit(reached)) return false;
  if (is_recording(condition_) || from.watched != Watched::Nobody) return true;
  reached.watched = mover;
  reached.response = machine_.response(from.state, call);
  return visit(reached);
}

bool CrowdClosure::visit(const Configuration& reached) {
  const auto watched = static_cast<std::uint32_t>(reached.watched);
  const std::uint32_t team = reached.rival_first ? 1 : 0;
  const std::uint32_t flags = 4 * watched + 2 * team + (reached.rival_ran ? 1 : 0);
  const auto id = static_cast<std::uint32_t>(all_.size());
  if (met_.insert({reached.state, reached.response, flags}, id) != id) return true;
  all_.push_back(reached);
  if (is_recording(condition_) && machine_.seen(reached.state) == machine_.seen(start_)) {
    if (reached.state != start_) return false;
    rival_returns_ |= reached.rival_first;
  }
  return (!is_recording(condition_) && reached.watched == Watched::Nobody) ||
         views_.insert({machine_.seen(reached.state), reached.response, watched}, team) == team;
}

}  // namespace cnum::enumerate
