#include "solver/driver/task.hpp"

#include <algorithm>

#include "objects/decode.hpp"
#include "objects/load.hpp"

namespace cnum {

Spec Task::load(const Loading& loading) const {
  Spec spec = cnum::load(source, settings, loading);
  if (ops) spec.keep_updates(*ops);
  return spec;
}

Spec Task::stand_in(const Heading& heading) const {
  Spec spec;
  spec.name = heading.name.empty() ? source.name : heading.name;
  spec.source = {source.name, decode(source.text)};
  spec.parameters = heading.parameters;
  for (const Parameter& setting : settings) {
    if (std::ranges::count(spec.parameters, setting.name, &Parameter::name) == 0)
      spec.parameters.push_back(setting);
  }
  spec.kept = ops;
  return spec;
}

Loading LatestHeading::loading(const Limits& limits) const {
  return {&limits, [shared = shared_](const Heading& heading) {
            const std::scoped_lock lock(shared->mutex);
            shared->heading = heading;
          }};
}

Heading LatestHeading::get() const {
  const std::scoped_lock lock(shared_->mutex);
  return shared_->heading;
}

}  // namespace cnum
