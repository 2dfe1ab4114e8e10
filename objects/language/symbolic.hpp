// Values of the language whose scalars are terms, and the conversions between their types.
#pragma once

#include "objects/language/context.hpp"

namespace cnum::language {

struct Symbolic {
  Shape shape = Shape::None;    // never Union
  TermId term = Terms::kFalse;  // a scalar, an Enum's position, or a List's length
  Members members;
  std::vector<Symbolic> items;  // a List's items past its length mean nothing

  [[nodiscard]] bool is_number() const { return shape == Shape::Int || shape == Shape::Bits; }
  [[nodiscard]] bool is_sequence() const { return shape == Shape::Array || shape == Shape::List; }
  [[nodiscard]] std::size_t weight() const;
};

// Takes the type's slots from the front of `slots`.
Symbolic from_slots(const Type& type, std::span<const TermId>& slots);
// Appends the slots of a value that has exactly that type. Where `used` is false they are blank.
void to_slots(Terms& terms, const Type& type, const Symbolic& value, TermId used,
              std::vector<TermId>& slots);

Type type_of(const Terms& terms, const Symbolic& value);
// For messages.
std::string describe(const Terms& terms, const Symbolic& value);
// The least type that holds the values of both, if any does.
std::optional<Type> join_types(const Context& context, const Type& a, const Type& b);

// The value as one of that type, with a fault where it does not fit.
Symbolic convert(Context& context, const Symbolic& value, const Type& type);
Symbolic select(Context& context, TermId condition, const Symbolic& then,
                const Symbolic& otherwise);
TermId equal(Context& context, const Symbolic& a, const Symbolic& b);

TermId as_condition(const Context& context, const Symbolic& value);
// Bits count as unsigned.
TermId as_integer(Context& context, const Symbolic& value);
Integer as_constant(Context& context, const Symbolic& value);
TermId length(Terms& terms, const Symbolic& sequence);
// Two numbers as terms of one sort, to be compared.
std::pair<TermId, TermId> comparable(Context& context, const Symbolic& a, const Symbolic& b);

}  // namespace cnum::language
