// The language's operators on symbolic values, but for those that may skip an operand.
#pragma once

#include "objects/language/conversions.hpp"

namespace cnum::language {

// Only == and != take a Union.
Symbolic unary(Context& context, const std::string& sign, const Symbolic& a);
Symbolic binary(Context& context, const std::string& sign, const Symbolic& a, const Symbolic& b);
// The lesser or the greater of two numbers.
Symbolic extreme(Context& context, bool least, const Symbolic& a, const Symbolic& b);
// An amount to shift or rotate by.
TermId shift_amount(Context& context, const Symbolic& amount);

// A position in bits or a sequence, with a fault if there is none such.
TermId checked_index(Context& context, const Symbolic& whole, const Symbolic& index);
// `position` comes from checked_index.
Symbolic element(Context& context, const Symbolic& whole, TermId position);
// The word with one bit replaced wherever `condition` holds.
TermId with_bit(Terms& terms, TermId word, TermId position, TermId bit, TermId condition);

}  // namespace cnum::language
