#include "solver/driver/task.hpp"

#include "objects/load.hpp"

namespace cnum {

Spec Task::load() const {
  Spec spec = cnum::load(source, settings);
  if (ops) spec.keep_updates(*ops);
  return spec;
}

}  // namespace cnum
