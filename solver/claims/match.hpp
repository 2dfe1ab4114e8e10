#pragma once

#include <utility>
#include <variant>

namespace cnum {

template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};

// Runs the case that takes the variant's value. Each case names its type, so that one that is
// forgotten does not compile.
template <typename Variant, typename... Cases>
decltype(auto) match(Variant&& variant, Cases... cases) {
  return std::visit(Overloaded<Cases...>{std::move(cases)...}, std::forward<Variant>(variant));
}

}  // namespace cnum
