#include "objects/language/lower.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "objects/language/interpreter.hpp"
#include "objects/language/names.hpp"
#include "objects/limits.hpp"

namespace cnum::language {
namespace {

using Form = Declaration::Form;

class Lowering {
 public:
  Lowering(const Syntax& syntax, Spec& spec, const Loading& loading)
      : syntax_(syntax),
        spec_(spec),
        loading_(loading),
        terms_(spec.terms),
        context_{spec.terms, spec.source, loading.limits},
        interpreter_(context_, syntax) {}

  void run(const std::vector<Parameter>& settings) {
    heading_.name = spec_.name = syntax_.name;
    for (const Declaration& declaration : syntax_.declarations) {
      if (declaration.form == Form::Param) heading_.parameter_names.push_back(declaration.name);
      if (declaration.form == Form::Operation) heading_.operation_names.push_back(declaration.name);
    }
    check_settings(settings);
    if (loading_.on_heading) loading_.on_heading(heading_);
    try {
      for (const Declaration& declaration : syntax_.declarations) declare(declaration, settings);
      const TermId invariant = invariants(false);
      invariant_faults_ = std::exchange(context_.faults, {});
      spec_.well_formed = terms_.both(spec_.well_formed, or_faulty(invariant, invariant_faults_));
      for (const Declaration& declaration : syntax_.declarations) {
        if (declaration.form == Form::Operation) spec_.operations.push_back(operation(declaration));
      }
    } catch (const TooLarge& error) {
      context_.fail(error.what());
    }
  }

 private:
  void check_settings(const std::vector<Parameter>& settings) const {
    const std::vector<std::string>& names = heading_.parameter_names;
    for (const auto& [name, value] : settings) {
      if (std::ranges::find(names, name) != names.end()) continue;
      throw InputError(fmt::format("{} has no parameter {} (it has {}){}", printable(spec_.name),
                                   in_quotes(name), names.empty() ? "none" : join(names, ", "),
                                   did_you_mean(name, names)));
    }
  }

  void declare(const Declaration& declaration, const std::vector<Parameter>& settings) {
    if (declaration.form == Form::Param) {
      const auto set = std::ranges::find(settings, declaration.name, &Parameter::name);
      const Integer value =
          set != settings.end() ? set->value : as_constant(context_, fixed(*declaration.value));
      spec_.parameters.push_back({declaration.name, value});
      heading_.parameters.push_back(spec_.parameters.back());
      if (loading_.on_heading) loading_.on_heading(heading_);
      interpreter_.globals[declaration.name].value = {Shape::Int, terms_.integer(value)};
    } else if (declaration.form == Form::Let) {
      interpreter_.globals[declaration.name].value = fixed(*declaration.value);
    } else if (declaration.form == Form::State) {
      declare_state(declaration);
    } else if (declaration.form == Form::Require &&
               as_condition(context_, fixed(*declaration.value)) != Terms::kTrue) {
      std::vector<std::string> values;
      for (const auto& [name, value] : spec_.parameters)
        values.push_back(name + " = " + printable(value.decimal()));
      throw UnmetRequirement(spec_.source.error(
          declaration.where, "this requirement does not hold for " + join(values, ", ")));
    }
    refuse_faults();
  }

  // Outside an operation, every fault is certain.
  void refuse_faults() const {
    for (const Fault& fault : context_.faults) {
      if (fault.when != Terms::kFalse) spec_.source.fail(fault.where, fault.cause);
    }
  }

  Symbolic fixed(const Expression& expression) {
    Symbolic value = interpreter_.evaluate(expression);
    refuse_faults();
    require_fixed(value);
    return value;
  }

  void require_fixed(const Symbolic& value) const {
    if (terms_.value(value.term) == nullptr)
      context_.fail("this value must be fixed by the parameters");
    for (const Symbolic& item : value.items) require_fixed(item);
  }

  // Adds a variable to the layout, and to `canonical` that its unused list items are blank.
  Symbolic add_variable(Layout& layout, Kind kind, const std::string& name, const Type& type,
                        TermId& canonical) {
    const std::size_t first = layout.slots.size();
    layout.add(name, type);
    std::vector<TermId> slots;
    for (std::size_t i = first; i < layout.slots.size(); ++i)
      slots.push_back(terms_.variable(kind, i, layout.slots[i]));
    std::span<const TermId> rest = slots;
    Symbolic value = from_slots(type, rest);
    const std::vector<TermId> blanked = slots_of(type, value);
    for (std::size_t i = 0; i < slots.size(); ++i)
      canonical = terms_.both(canonical, terms_.equal(slots[i], blanked[i]));
    return value;
  }

  std::vector<TermId> slots_of(const Type& type, const Symbolic& value) {
    std::vector<TermId> slots;
    to_slots(terms_, type, value, Terms::kTrue, slots);
    return slots;
  }

  // One value given for an array fills it.
  Symbolic filled(const Symbolic& value, const Type& type) {
    if (type.shape != Shape::Array || value.is_sequence()) return convert(context_, value, type);
    return {Shape::Array, Terms::kFalse, nullptr,
            std::vector(type.size, filled(value, type.items[0]))};
  }

  void declare_state(const Declaration& declaration) {
    const Type type = interpreter_.resolve(*declaration.type);
    if (declaration.value) {
      const Symbolic value = filled(fixed(*declaration.value), type);
      for (const TermId slot : slots_of(type, value))
        spec_.initial.emplace_back(*terms_.value(slot));
    }
    interpreter_.globals[declaration.name] = {
        add_variable(spec_.state, Kind::State, declaration.name, type, spec_.well_formed), true,
        type};
    spec_.initial.resize(spec_.state.slots.size());
  }

  TermId invariants(bool as_faults) {
    TermId all = Terms::kTrue;
    for (const Declaration& declaration : syntax_.declarations) {
      if (declaration.form != Form::Invariant) continue;
      const TermId holds =
          context_.under(all, [&] { return interpreter_.condition(*declaration.value); });
      context_.where = declaration.where;
      if (as_faults)
        context_.fault_if(terms_.negate(holds),
                          [] { return "the next state breaks this invariant"; });
      all = terms_.both(all, holds);
    }
    return all;
  }

  // A state or a call whose condition is in error is let in, so that the error is reported.
  TermId or_faulty(TermId condition, const std::vector<Fault>& faults) {
    for (const Fault& fault : faults) condition = terms_.either(condition, fault.when);
    return condition;
  }

  Operation operation(const Declaration& declaration) {
    Operation result{declaration.name};
    Bindings arguments;
    for (const Declaration& argument : declaration.arguments) {
      const Type type = interpreter_.resolve(*argument.type);
      arguments[argument.name].value =
          add_variable(result.arguments, Kind::Argument, argument.name, type, result.allowed);
    }
    refuse_faults();
    if (declaration.value) {
      interpreter_.locals = arguments;
      const TermId guard = interpreter_.condition(*declaration.value);
      result.allowed = terms_.both(result.allowed, or_faulty(guard, context_.faults));
      if (terms_[result.allowed].reads_state)
        context_.fail("`where` may use only the arguments; test the state with `if`");
    }
    context_.faults.insert(context_.faults.begin(), invariant_faults_.begin(),
                           invariant_faults_.end());

    const Bindings before = interpreter_.globals;
    respond(interpreter_.run(declaration, std::move(arguments)), result);
    bool changes = false;
    for (const Variable& variable : spec_.state.variables) {
      const std::vector<TermId> next =
          slots_of(variable.type, interpreter_.globals[variable.name].value);
      const bool same = next == slots_of(variable.type, before.at(variable.name).value);
      changes = changes || !same;
      for (const TermId term : next) {
        const std::size_t slot = result.next.size();
        result.next.push_back(same ? terms_.variable(Kind::State, slot, spec_.state.slots[slot])
                                   : term);
      }
    }
    if (changes) invariants(true);
    interpreter_.globals = before;

    std::unordered_set<TermId> known{Terms::kFalse};
    for (Fault& fault : std::exchange(context_.faults, {})) {
      if (known.insert(fault.when).second) result.faults.push_back(std::move(fault));
    }
    return result;
  }

  // Returns of kinds that share no value become the alternatives of a Union.
  void respond(const std::vector<Exit>& exits, Operation& result) {
    std::vector<Type> kinds;
    std::vector<std::size_t> kind_of;
    for (const Exit& exit : exits) {
      context_.where = exit.where;
      const Type type = type_of(terms_, exit.value);
      std::size_t kind = 0;
      while (kind < kinds.size() && !join_types(context_, kinds[kind], type)) ++kind;
      if (kind == kinds.size()) kinds.push_back(type);
      kinds[kind] = join_types(context_, kinds[kind], type).value();
      kind_of.push_back(kind);
    }
    result.response_type = kinds.size() == 1 ? kinds[0] : Type::plain(Shape::Union, 0, kinds);
    std::vector<Domain> domains;
    result.response_type.append_slots(domains);
    for (std::size_t i = exits.size(); i-- > 0;) {
      context_.where = exits[i].where;
      context_.spend(domains.size());
      std::vector<TermId> slots;
      const auto blank_up_to = [&](std::size_t end) {
        while (slots.size() < end)
          slots.push_back(terms_.constant(domains[slots.size()], blank(domains[slots.size()])));
      };
      if (kinds.size() > 1) slots.push_back(terms_.integer(Integer::from_size(kind_of[i])));
      for (std::size_t kind = 0; kind < kind_of[i]; ++kind)
        blank_up_to(slots.size() + kinds[kind].slot_count());
      const Type& type = kinds[kind_of[i]];
      to_slots(terms_, type, convert(context_, exits[i].value, type), Terms::kTrue, slots);
      blank_up_to(domains.size());
      for (std::size_t slot = 0; slot < result.response.size(); ++slot) {
        slots[slot] = terms_.ite(exits[i].path, slots[slot], result.response[slot]);
      }
      result.response = std::move(slots);
    }
  }

  const Syntax& syntax_;
  Spec& spec_;
  const Loading& loading_;
  Heading heading_;
  Terms& terms_;
  Context context_;
  Interpreter interpreter_;
  std::vector<Fault> invariant_faults_;
};

}  // namespace

void lower(const Syntax& syntax, const std::vector<Parameter>& settings, Spec& spec,
           const Loading& loading) {
  spec.unused_names = check_names(syntax, spec.source);
  Lowering(syntax, spec, loading).run(settings);
}

}  // namespace cnum::language
