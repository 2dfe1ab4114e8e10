// The same spec at smaller values of its size parameters: those that change the state's slots.
#pragma once

#include "objects/limits.hpp"
#include "objects/spec.hpp"

namespace cnum::stretch {

class Narrower {
 public:
  Narrower(const Spec& spec, const Limits& limits);

  // The sizes that are worth solving, ascending: each small one, then doubling. All are below the
  // greatest size parameter; there are none if the spec has no such parameter.
  [[nodiscard]] std::vector<std::size_t> sizes() const;
  // The spec with no size parameter above `size`. Nothing if it does not load, or is of another
  // form.
  [[nodiscard]] std::optional<Spec> at(std::size_t size) const;

 private:
  [[nodiscard]] std::optional<Spec> with(const std::vector<Parameter>& settings) const;

  const Spec& spec_;
  const Limits& limits_;
  std::vector<std::size_t> sizing_;  // positions in spec_.parameters
};

}  // namespace cnum::stretch
