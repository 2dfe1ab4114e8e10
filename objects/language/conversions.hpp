// A value as one of another type: stored, merged with that of another path, or used as an operand.
#pragma once

#include "objects/language/symbolic.hpp"

namespace cnum::language {

// The value as one of that type, with a fault where it does not fit.
Symbolic convert(Context& context, const Symbolic& value, const Type& type);
Symbolic select(Context& context, TermId condition, const Symbolic& then,
                const Symbolic& otherwise);
// Gives a value the widths that it would meet if a path with a value of that type could run.
void meet_widths(Context& context, Symbolic& value, const Type& type);

// The item of a Union that an operator takes, with a fault where it is another.
std::size_t operand_item(Context& context, const Symbolic& value);
// That item, or a value that is no Union.
Symbolic as_operand(Context& context, Symbolic value);

TermId as_condition(Context& context, const Symbolic& value);
// Bits count as unsigned.
TermId as_integer(Context& context, const Symbolic& value);
Integer as_constant(Context& context, const Symbolic& value);

}  // namespace cnum::language
