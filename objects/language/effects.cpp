#include "objects/language/effects.hpp"

namespace cnum::language {

void Effects::add(std::span<const Statement> block) {
  for (const Statement& statement : block) {
    const bool assigns = statement.form == Statement::Form::Assign;
    if (assigns) add_place(statement.expressions[0], true);
    for (const Expression& value : std::span(statement.expressions).subspan(assigns ? 1 : 0))
      add_value(value);
    returns = returns || statement.form == Statement::Form::Return;
    for (const Block& inner : statement.blocks) add(inner);
  }
}

void Effects::add_value(const Expression& value) {
  ++size;
  if (value.form == Expression::Form::Name) read.insert(value.text);
  for (const Expression& operand : value.operands) add_value(operand);
}

void Effects::add_place(const Expression& place, bool whole) {
  if (place.form == Expression::Form::Index) {
    add_place(place.operands[0], false);
    add_value(place.operands[1]);
  } else if (place.form == Expression::Form::Tuple) {
    for (const Expression& item : place.operands) add_place(item, whole);
  } else {
    assigned.insert(place.text);
    if (whole) replaced.insert(place.text);
  }
}

}  // namespace cnum::language
