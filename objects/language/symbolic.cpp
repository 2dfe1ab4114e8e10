#include "objects/language/symbolic.hpp"

#include <algorithm>

namespace cnum::language {
namespace {

TermId number(Terms& terms, std::size_t value) { return terms.integer(Integer::from_size(value)); }

bool has_own_slot(Shape shape) {
  return shape != Shape::None && shape != Shape::Array && shape != Shape::Tuple;
}

Symbolic blank_of(Terms& terms, const Type& type) {
  std::vector<Domain> domains;
  type.append_slots(domains);
  std::vector<TermId> slots;
  slots.reserve(domains.size());
  for (const Domain& domain : domains) slots.push_back(terms.constant(domain, blank(domain)));
  std::span<const TermId> rest = slots;
  return from_slots(type, rest);
}

[[noreturn]] void mismatch(const Context& context, const Symbolic& value, const Type& type) {
  context.fail(
      fmt::format("expected {}, but this is {}", type.text(), describe(context.terms, value)));
}

TermId convert_to_bits(Context& context, const Symbolic& value, const Type& type) {
  Terms& terms = context.terms;
  if (value.shape == Shape::Bits && terms.width(value.term) == type.size) return value.term;
  if (value.shape != Shape::Int) mismatch(context, value, type);
  // A negative constant is its two's complement, so that -1 is all ones.
  const Integer* known = terms.value(value.term);
  const Interval fits{known != nullptr ? -Integer::power_of_two(type.size - 1) : 0,
                      Integer::ones(type.size)};
  context.fault_if(terms.negate(terms.within(value.term, fits)), [&] {
    return fmt::format(
        "{} does not fit {} (unsigned(x) makes bits an integer, and wrap(v, N) an integer bits)",
        known != nullptr ? printable(known->decimal()) : "the value", type.text());
  });
  return terms.to_bits(value.term, type.size);
}

TermId convert_to_enum(Context& context, const Symbolic& value, const Type& type) {
  Terms& terms = context.terms;
  if (value.shape != Shape::Enum) mismatch(context, value, type);
  if (value.members == type.members || *value.members == *type.members) return value.term;
  context.spend(value.members->size() * (1 + type.members->size() / 16));
  std::optional<TermId> position;
  for (std::size_t i = 0; i < value.members->size(); ++i) {
    const std::string& name = (*value.members)[i];
    const TermId is_it = terms.equal(value.term, number(terms, i));
    const auto found = std::ranges::find(*type.members, name);
    if (found == type.members->end()) {
      context.fault_if(is_it, [&] { return in_quotes(name) + " is not in " + type.text(); });
      continue;
    }
    const TermId image = number(terms, found - type.members->begin());
    position = position ? terms.ite(is_it, image, *position) : image;
  }
  if (!position) mismatch(context, value, type);
  return *position;
}

Symbolic convert_to_sequence(Context& context, const Symbolic& value, const Type& type) {
  Terms& terms = context.terms;
  if (!value.is_sequence()) mismatch(context, value, type);
  const TermId count = length(terms, value);
  Symbolic result{type.shape};
  if (type.shape == Shape::Array && count != number(terms, type.size))
    mismatch(context, value, type);
  if (type.shape == Shape::List) {
    context.fault_if(terms.less(number(terms, type.size), count),
                     [&] { return fmt::format("the list has more than {} items", type.size); });
    result.term = terms.narrow(count, {0, Integer(type.size)});
  }
  for (std::size_t i = 0; i < type.size; ++i) {
    result.items.push_back(i >= value.items.size()
                               ? blank_of(terms, type.items[0])
                               : context.under(terms.less(number(terms, i), count), [&] {
                                   return convert(context, value.items[i], type.items[0]);
                                 }));
  }
  return result;
}

Members united(const Members& a, const Members& b) {
  if (a == b) return a;
  // The longer list keeps its positions, so that its values need no translation.
  std::vector<std::string> all = a->size() < b->size() ? *b : *a;
  for (const std::string& member : a->size() < b->size() ? *a : *b) {
    if (std::ranges::find(all, member) == all.end()) all.push_back(member);
  }
  return std::make_shared<std::vector<std::string>>(std::move(all));
}

[[noreturn]] void clash(const Context& context, const char* what, const Symbolic& a,
                        const Symbolic& b) {
  context.fail(fmt::format("cannot {} {} with {}", what, describe(context.terms, a),
                           describe(context.terms, b)));
}

}  // namespace

std::size_t Symbolic::weight() const {
  std::size_t total = 1;
  for (const Symbolic& item : items) total += item.weight();
  return total;
}

Symbolic from_slots(const Type& type, std::span<const TermId>& slots) {
  Symbolic value{type.shape, Terms::kFalse, type.members};
  if (has_own_slot(type.shape)) {
    value.term = slots.front();
    slots = slots.subspan(1);
  }
  for (std::size_t i = 0; i < (value.is_sequence() ? type.size : 1); ++i) {
    for (const Type& item : type.items) value.items.push_back(from_slots(item, slots));
  }
  return value;
}

void to_slots(Terms& terms, const Type& type, const Symbolic& value, TermId used,
              std::vector<TermId>& slots) {
  if (has_own_slot(type.shape)) {
    const TermId unused = terms.constant(terms[value.term].domain, type.bounds.low.value_or(0));
    slots.push_back(terms.ite(used, value.term, unused));
  }
  for (std::size_t i = 0; i < value.items.size(); ++i) {
    const TermId present =
        type.shape == Shape::List ? terms.less(number(terms, i), value.term) : Terms::kTrue;
    to_slots(terms, type.items[type.shape == Shape::Tuple ? i : 0], value.items[i],
             terms.both(used, present), slots);
  }
}

Type type_of(const Terms& terms, const Symbolic& value) {
  Type type = Type::plain(value.shape);
  type.members = value.members;
  if (value.shape == Shape::Bits) type.size = terms.width(value.term);
  if (value.shape == Shape::Tuple) {
    for (const Symbolic& item : value.items) type.items.push_back(type_of(terms, item));
  }
  if (value.is_sequence()) {
    type.size = static_cast<std::uint32_t>(value.items.size());
    type.items.push_back(value.items.empty() ? Type{} : type_of(terms, value.items[0]));
  }
  return type;
}

std::string describe(const Terms& terms, const Symbolic& value) {
  return value.shape == Shape::Int ? "an integer" : type_of(terms, value).text();
}

std::optional<Type> join_types(const Context& context, const Type& a, const Type& b) {
  const auto both_in = [&](Shape one, Shape other) {
    return (a.shape == one || a.shape == other) && (b.shape == one || b.shape == other);
  };
  if (both_in(Shape::Bits, Shape::Bits) && a.size == b.size) return a;
  if (both_in(Shape::Bits, Shape::Int)) return Type::integers({});
  if (both_in(Shape::Array, Shape::List)) {
    const auto item = a.size == 0   ? b.items[0]
                      : b.size == 0 ? a.items[0]
                                    : join_types(context, a.items[0], b.items[0]);
    if (!item) context.fail(fmt::format("cannot mix {} with {}", a.text(), b.text()));
    const Shape shape = a.shape == b.shape && a.size == b.size ? a.shape : Shape::List;
    return Type::plain(shape, std::max(a.size, b.size), {*item});
  }
  if (a.shape != b.shape || a.items.size() != b.items.size()) return std::nullopt;
  if (a.shape == Shape::Enum) return Type::enumeration(united(a.members, b.members));
  Type joined = a;
  for (std::size_t i = 0; i < a.items.size(); ++i) {
    const auto item = join_types(context, a.items[i], b.items[i]);
    if (!item) return std::nullopt;
    joined.items[i] = *item;
  }
  return joined;
}

Symbolic convert(Context& context, const Symbolic& value, const Type& type) {
  Terms& terms = context.terms;
  context.spend(1);
  switch (type.shape) {
    case Shape::Bits: return {Shape::Bits, convert_to_bits(context, value, type)};
    case Shape::Enum: return {Shape::Enum, convert_to_enum(context, value, type), type.members};
    case Shape::Array:
    case Shape::List: return convert_to_sequence(context, value, type);
    case Shape::Int: {
      if (!value.is_number()) mismatch(context, value, type);
      const TermId term = as_integer(context, value);
      if (!type.bounds.bounded()) return {Shape::Int, term};
      context.fault_if(terms.negate(terms.within(term, type.bounds)),
                       [&] { return "the value is outside " + type.text(); });
      return {Shape::Int, terms.narrow(term, type.bounds)};
    }
    default:
      if (value.shape != type.shape || value.items.size() != type.items.size())
        mismatch(context, value, type);
      Symbolic result{value.shape, value.term};
      for (std::size_t i = 0; i < type.items.size(); ++i) {
        result.items.push_back(convert(context, value.items[i], type.items[i]));
      }
      return result;
  }
}

Symbolic select(Context& context, TermId condition, const Symbolic& then,
                const Symbolic& otherwise) {
  Terms& terms = context.terms;
  std::optional<Type> type = join_types(context, type_of(terms, then), type_of(terms, otherwise));
  if (!type) clash(context, "mix", then, otherwise);
  // An integer takes the width of the other side.
  if (then.shape == Shape::Bits) type = type_of(terms, then);
  if (otherwise.shape == Shape::Bits) type = type_of(terms, otherwise);
  Symbolic a = context.under(condition, [&] { return convert(context, then, *type); });
  const Symbolic b =
      context.under(terms.negate(condition), [&] { return convert(context, otherwise, *type); });
  a.term = terms.ite(condition, a.term, b.term);
  for (std::size_t i = 0; i < a.items.size(); ++i)
    a.items[i] = select(context, condition, a.items[i], b.items[i]);
  return a;
}

TermId equal(Context& context, const Symbolic& a, const Symbolic& b) {
  Terms& terms = context.terms;
  if (a.is_number() && b.is_number()) {
    const auto [left, right] = comparable(context, a, b);
    return terms.equal(left, right);
  }
  const std::optional<Type> type = join_types(context, type_of(terms, a), type_of(terms, b));
  if (!type) clash(context, "compare", a, b);
  if (a.items.empty() && !a.is_sequence()) {
    const TermId left = convert(context, a, *type).term;
    return terms.equal(left, convert(context, b, *type).term);
  }
  const TermId count = length(terms, a);
  TermId same = terms.equal(count, length(terms, b));
  for (std::size_t i = 0; i < std::min(a.items.size(), b.items.size()); ++i) {
    const TermId present = terms.less(number(terms, i), count);
    const TermId item =
        context.under(present, [&] { return equal(context, a.items[i], b.items[i]); });
    same = terms.both(same, terms.either(terms.negate(present), item));
  }
  return same;
}

TermId as_condition(const Context& context, const Symbolic& value) {
  if (value.shape == Shape::Bool) return value.term;
  context.fail(fmt::format("expected a condition, but this is {}{}", describe(context.terms, value),
                           value.is_number() ? "; compare it, as in x != 0" : ""));
}

TermId as_integer(Context& context, const Symbolic& value) {
  if (!value.is_number())
    context.fail("expected a number, but this is " + describe(context.terms, value));
  return value.shape == Shape::Bits ? context.terms.to_int(value.term) : value.term;
}

Integer as_constant(Context& context, const Symbolic& value) {
  const Integer* known = context.terms.value(as_integer(context, value));
  if (known == nullptr) context.fail("this number must be fixed by the parameters");
  return *known;
}

TermId length(Terms& terms, const Symbolic& sequence) {
  return sequence.shape == Shape::List ? sequence.term : number(terms, sequence.items.size());
}

std::pair<TermId, TermId> comparable(Context& context, const Symbolic& a, const Symbolic& b) {
  const auto takes_width = [&](const Symbolic& value) {
    return value.shape == Shape::Bits || context.terms.value(value.term) != nullptr;
  };
  const Symbolic& word = a.shape == Shape::Bits ? a : b;
  const bool as_bits = word.shape == Shape::Bits && takes_width(a) && takes_width(b);
  const auto side = [&](const Symbolic& value) {
    return as_bits ? convert(context, value, type_of(context.terms, word)).term
                   : as_integer(context, value);
  };
  return {side(a), side(b)};
}

}  // namespace cnum::language
