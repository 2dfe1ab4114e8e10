// The interpreter's part for statements.
#include <algorithm>
#include <utility>

#include "objects/language/interpreter.hpp"
#include "objects/language/operators.hpp"

namespace cnum::language {

std::vector<Exit> Interpreter::run(const Declaration& declaration, Bindings arguments) {
  locals = std::move(arguments);
  std::vector<Exit> outer = std::exchange(exits_, {});
  execute(declaration.body);
  if (context_.path != Terms::kFalse) exits_.push_back({context_.path, declaration.where, {}});
  context_.path = Terms::kTrue;
  locals.clear();
  return std::exchange(exits_, std::move(outer));
}

void Interpreter::execute(const Block& block) {
  ++depth_;
  for (auto statement = block.begin(); statement != block.end() && context_.path != Terms::kFalse;
       ++statement) {
    switch (statement->form) {
      case Statement::Form::Assign: assign(*statement); break;
      case Statement::Form::If: branch(*statement); break;
      case Statement::Form::For: loop(*statement); break;
      case Statement::Form::Let: {
        Symbolic value = evaluate(statement->expressions[0]);
        locals[statement->name] = {std::move(value), true, std::nullopt, context_.path};
        break;
      }
      case Statement::Form::Return: {
        Symbolic value = evaluate(statement->expressions[0]);
        exits_.push_back(
            {std::exchange(context_.path, Terms::kFalse), statement->where, std::move(value)});
        break;
      }
    }
  }
  for (const Statement& statement : block) {
    if (statement.form == Statement::Form::Let) locals.erase(statement.name);
  }
  --depth_;
}

void Interpreter::branch(const Statement& statement) {
  Terms& terms = context_.terms;
  const TermId before = context_.path;
  const std::size_t exits_before = exits_.size();
  TermId rest = before;
  TermId after = Terms::kFalse;
  for (std::size_t i = 0; i < statement.blocks.size() && rest != Terms::kFalse; ++i) {
    context_.path = rest;
    const TermId taken =
        i < statement.expressions.size() ? condition(statement.expressions[i]) : Terms::kTrue;
    context_.path = terms.both(rest, taken);
    rest = terms.both(rest, terms.negate(taken));
    execute(statement.blocks[i]);
    after = terms.either(after, context_.path);
  }
  context_.path = exits_.size() == exits_before ? before : terms.either(after, rest);
}

void Interpreter::loop(const Statement& statement) {
  constexpr int kStepsPerIteration = 8;
  const Integer first = constant(statement.expressions[0]);
  const Integer last = constant(statement.expressions[1]);
  context_.where = statement.where;
  if (last >= first)
    context_.spend(((last - first + 1) * kStepsPerIteration)
                       .at_most(Context::kMaxWork)
                       .value_or(Context::kMaxWork));
  for (Integer i = first; i <= last && context_.path != Terms::kFalse; i = i + 1) {
    locals[statement.name] = {{Shape::Int, context_.terms.integer(i)}};
    execute(statement.blocks[0]);
  }
  locals.erase(statement.name);
}

void Interpreter::assign(const Statement& statement) {
  std::vector<const Expression*> path;
  const Expression* place = statement.expressions.data();
  for (; place->form == Expression::Form::Index; place = place->operands.data())
    path.push_back(&place->operands[1]);
  std::ranges::reverse(path);
  std::vector<std::pair<Location, Symbolic>> indices;
  indices.reserve(path.size());
  for (const Expression* index : path) indices.emplace_back(index->where, evaluate(*index));
  const Symbolic value = evaluate(statement.expressions[1]);

  context_.where = statement.where;
  if (place->form != Expression::Form::Name)
    context_.fail("only a variable, an element or a bit can be assigned");
  Binding& binding = *find(place->text);
  if (!binding.assignable)
    context_.fail(in_quotes(place->text) +
                  " cannot be assigned: only state and `let` variables can");
  if (binding.type && calls_ > 0) context_.fail("a function cannot change the state");
  // A local is never read outside the path on which it was declared.
  const TermId condition = context_.path == binding.path ? Terms::kTrue : context_.path;
  store(binding.value, binding.type ? &*binding.type : nullptr, indices, value, condition);
}

void Interpreter::store(Symbolic& target, const Type* type,
                        std::span<const std::pair<Location, Symbolic>> indices,
                        const Symbolic& value, TermId condition) {
  Terms& terms = context_.terms;
  if (indices.empty()) {
    target = select(context_, condition, type != nullptr ? convert(context_, value, *type) : value,
                    target);
    return;
  }
  const Location statement = std::exchange(context_.where, indices[0].first);
  const TermId position = checked_index(context_, target, indices[0].second);
  context_.where = statement;
  if (target.shape == Shape::Bits) {
    if (indices.size() > 1) context_.fail("cannot index a single bit");
    const TermId bit = terms.to_bits(convert(context_, value, Type::integers({0, 1})).term, 1);
    target.term = with_bit(terms, target.term, position, bit, condition);
    return;
  }
  // The items of a local must keep one type, so they take that of the first.
  const Type item = type != nullptr ? type->items[0] : type_of(terms, target.items[0]);
  const Interval range = terms.range(position);
  const Integer last = Integer::from_size(target.items.size() - 1);
  for (Integer i = std::max(Integer(0), range.low.value_or(0));
       i <= std::min(last, range.high.value_or(last)); i = i + 1) {
    const TermId here = terms.equal(position, terms.integer(i));
    const TermId outer = context_.path;
    // A value that does not fit is a fault at whichever position it is stored.
    if (indices.size() > 1) context_.path = terms.both(outer, here);
    store(target.items[i.word()], &item, indices.subspan(1), value, terms.both(condition, here));
    context_.path = outer;
  }
}

}  // namespace cnum::language
