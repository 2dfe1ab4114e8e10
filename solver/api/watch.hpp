// What the functions of the interface share. It is not installed.
#pragma once

#include "objects/limits.hpp"
#include "solver/api/cnum.hpp"

namespace cnum::api {

// Throws InputError for a null one.
const Spec& spec_of(const Type& type);

// Holds work to some Resources. The clock starts when it is made.
class Watch {
 public:
  explicit Watch(const Resources& resources);

  // Runs `work` on a thread of its own, and `tick` here every few milliseconds. Always waits for
  // the work to end, and rethrows what either throws.
  void run(const std::function<void(const Limits&)>& work, const std::function<void()>& tick = {});

  template <typename Work>
  auto value(Work work) {
    std::optional<decltype(work(limits_))> result;
    run([&](const Limits& limits) { result.emplace(work(limits)); });
    return std::move(*result);
  }

 private:
  void look();

  Limits limits_;
  Cancellation cancellation_;
  std::optional<std::size_t> most_resident_;
};

}  // namespace cnum::api
