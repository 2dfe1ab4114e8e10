// Counts states and argument lists exactly, without listing them where they are many.
#pragma once

#include "objects/limits.hpp"
#include "objects/spec.hpp"

namespace cnum {

struct Size {
  enum class Form : std::uint8_t { Exact, Infinite, Unknown };

  Form form = Form::Unknown;
  Integer number;  // if Exact
};

// The values of `layout` that satisfy `condition`, which reads that layout's slots alone.
Size count_values(const Spec& spec, const Layout& layout, TermId condition, const Limits& limits);

// The method for many values. It cannot count a condition on unbounded integers.
Size count_by_bits(const Spec& spec, const Layout& layout, TermId condition, const Limits& limits);

}  // namespace cnum
