// Runs a spec's code on symbolic values, checking types as it goes. Loops are unrolled and
// functions inlined. Both arms of a branch run, and each store takes effect under its path's
// condition. Code that the parameters switch off is not run, but rehearsed: see rehearsal.cpp.
#pragma once

#include <functional>
#include <map>

#include "objects/language/conversions.hpp"
#include "objects/language/effects.hpp"
#include "objects/language/syntax.hpp"

namespace cnum::language {

struct Binding {
  Symbolic value;
  bool assignable = false;
  std::optional<Type> type;    // of a state variable; a local takes the type of what it is given
  TermId path = Terms::kTrue;  // on which it was declared
};
using Bindings = std::map<std::string, Binding>;

// A `return`, and the condition under which it is the one that runs.
struct Exit {
  TermId path;
  Location where;
  Symbolic value;
};

class Interpreter {
 public:
  Interpreter(Context& context, const Syntax& syntax);

  Symbolic evaluate(const Expression& expression);
  TermId condition(const Expression& expression);
  Type resolve(const TypeSyntax& syntax);
  // Runs a body with these arguments. Falling off its end returns none.
  std::vector<Exit> run(const Declaration& declaration, Bindings arguments);

  // Whether some code was too long to rehearse.
  [[nodiscard]] bool rehearsals_cut_short() const { return rehearsal_work_ > Context::kMaxWork; }

  Bindings globals;
  Bindings locals;

 private:
  Symbolic evaluate_form(const Expression& expression);
  Symbolic lazily(const Expression& expression);
  Symbolic indexed(const Expression& expression);
  Symbolic sliced(const Expression& expression);
  Symbolic call(const Declaration& function, std::vector<Symbolic> arguments);
  Integer constant(const Expression& expression);
  Binding* find(const std::string& name);

  void execute(std::span<const Statement> block);
  void branch(const Statement& statement);
  void note_widening(const Statement& branch, std::size_t arm, const std::string& name,
                     const Symbolic& before);
  void loop(const Statement& statement);
  void assign(const Statement& statement);
  void doubt_lost_conversion(const Expression& left, const Expression& right);
  struct Place {
    const Expression* root = nullptr;
    std::vector<std::pair<Location, Symbolic>> indices;
  };
  Place place(const Expression& expression);
  void assign(const Place& target, const Symbolic& value);
  void store(Symbolic& target, const Type* type,
             std::span<const std::pair<Location, Symbolic>> indices, const Symbolic& value,
             TermId condition);

  void rehearse(const Expression& skipped, Symbolic& taken);
  void rehearse(std::span<const Statement> skipped);
  const Effects& effects_of(std::span<const Statement> block);
  void off_the_record(const std::function<void()>& run_skipped);

  Context& context_;
  bool has_bits_;
  bool rehearsing_ = false;
  std::size_t rehearsal_work_ = 0;
  std::map<std::pair<const Statement*, std::size_t>, Effects> effects_;
  std::vector<Type> skipped_returns_;  // of the helper that is running
  std::map<std::string, const Declaration*> functions_;
  std::vector<Exit> exits_;
  int depth_ = 0;
  int calls_ = 0;
};

}  // namespace cnum::language
