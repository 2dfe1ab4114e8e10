#include "solver/driver/run.hpp"

namespace cnum {

Run::Run(std::shared_ptr<const Spec> spec, const Request& request, std::optional<Reached> earlier)
    : params_{request.engine, request.processes},
      bookmarks_(earlier ? std::move(earlier->marks) : Bookmarks::Marks{}) {
  snapshot_.spec = std::move(spec);
  snapshot_.result.condition = params_.condition = request.condition;
  params_.on_bounds = [this](const Result& result) { publish(result); };
  params_.on_activity = [this](const Activity& activity) {
    const std::scoped_lock lock(mutex_);
    snapshot_.activity = activity;
  };
  if (!request.sweep) params_.shard = request.shard;
  if (earlier) params_.resumed = std::move(earlier->result);
  params_.bookmarks = &bookmarks_;
  params_.timings = &timings_;
}

void Run::solve(const Limits& limits) { publish(cnum::solve(*snapshot_.spec, params_, limits)); }

void Run::publish(const Result& result) {
  const std::scoped_lock lock(mutex_);
  snapshot_.result = result;
}

Snapshot Run::look() const {
  // The marks are taken first, so that they are never ahead of the bounds.
  Bookmarks::Marks marks = bookmarks_.all();
  const std::scoped_lock lock(mutex_);
  Snapshot copy = snapshot_;
  copy.marks = std::move(marks);
  copy.timings = timings_.all();
  copy.answered = params_.answered_by(copy.result);
  return copy;
}

Snapshot Run::cut_short(Stop cause) const {
  Snapshot last = look();
  // Even one process needs a spec that is free of errors.
  if (!last.spec->loaded()) last.answered = false;
  if (!last.answered && !last.result.stop) last.result.stop_with(cause);
  return last;
}

}  // namespace cnum
