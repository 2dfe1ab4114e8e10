#include "tests/solver/random_programs.hpp"

#include <fmt/format.h>

#include "tests/solver/random_types.hpp"

namespace cnum::test {
namespace {

// It draws the same numbers under every spelling.
class Writer {
 public:
  Writer(unsigned seed, Spelling spelling) : random_(seed), spelling_(spelling) {
    for (int& value : constants_) value = random_.below(7) - 2;
  }

  std::string spec() {
    std::string body = "  let m = 0\n";
    for (int count = 1 + random_.below(2); count > 0; --count) body += sink("m = {}", false);
    const int target = random_.below(4);
    if (target == 0) body += sink("x = {}", false);
    if (target == 1) body += sink("x = wrap({}, 2)", false);
    if (target == 2) body += sink("s = {}", false);
    body += sink("return {}", true);

    std::string text = "type t\n";
    std::string arguments = fmt::format("v: {}..4", spelling_.least);
    std::string guard = "true";
    for (std::size_t i = 0; i < constants_.size(); ++i) {
      if (spelling_.constants == Spelling::Constants::Argument) {
        arguments += fmt::format(", k{}: -2..4", i);
        guard += fmt::format(" && k{} == {}", i, constants_[i]);
      } else {
        text += fmt::format("param k{} = {}\n", i, constants_[i]);
      }
    }
    return fmt::format(
        "{}state x: bits[2]\nstate s: -2..3\n{}op f({}) where {} {{\n{}}}\nop read() {{ return (x, "
        "s) }}\n",
        text, helpers_, arguments, guard, body);
  }

 private:
  // A statement that takes one of two values.
  std::string sink(const char* form, bool may_be_none) {
    const auto with = [&](const std::string& value) {
      return fmt::format(fmt::runtime(form), value);
    };
    const std::string test = condition(1);
    const std::string then = may_be_none && random_.below(4) == 0 ? "none" : number(2);
    const std::string otherwise = number(2);
    if (spelling_.statements)
      return fmt::format("  if {} {{ {} }} else {{ {} }}\n", test, with(then), with(otherwise));
    return "  " + with(fmt::format("{} ? {} : {}", test, then, otherwise)) + "\n";
  }

  std::string constant() {
    const int i = random_.below(static_cast<int>(constants_.size()));
    return spelling_.constants == Spelling::Constants::Literal ? fmt::format("({})", constants_[i])
                                                               : fmt::format("k{}", i);
  }

  std::string helper(const std::string& body) {
    helpers_ += fmt::format("fn h{}(v, m, k0, k1, k2) {{ {} }}\n", ++count_, body);
    return fmt::format("h{}(v, m, k0, k1, k2)", count_);
  }

  std::string condition(int depth) {
    const std::string left = random_.below(3) == 0 ? constant() : number(depth - 1);
    const std::string right = random_.below(2) == 0 ? constant() : number(depth - 1);
    return fmt::format("{} {} {}", left, random_.pick({"==", "!=", "<", ">="}), right);
  }

  std::string choice(int depth) {
    const std::string test = condition(depth);
    const std::string then = number(depth - 1);
    const std::string otherwise = number(depth - 1);
    const char* form = random_.pick(
        {"if {} {{ return {} }}; return {}", "if {} {{ return {} }} else {{ return {} }}",
         "let r = 0; if !({0}) {{ r = {2} }}; if {0} {{ r = {1} }}; return r",
         "let r = none; if {} {{ r = {} }} else {{ r = {} }}; return r",
         "let r = {2}; if {0} {{ r = {1}; return r }}; return r"});
    if (spelling_.statements) return helper(fmt::format(fmt::runtime(form), test, then, otherwise));
    return fmt::format("({} ? {} : {})", test, then, otherwise);
  }

  std::string choice_of_lists(int depth) {
    const std::string test = condition(depth);
    const std::string then = number(depth - 1);
    const std::string otherwise = number(depth - 1);
    if (!spelling_.statements) return fmt::format("({} ? [{}] : [{}])[0]", test, then, otherwise);
    return helper(
        fmt::format("let r = [{}]; if {} {{ r = [{}] }}; return r[0]", otherwise, test, then));
  }

  std::string number(int depth) {
    const int kind = random_.below(depth > 0 ? 10 : 5);
    if (kind < 2) return constant();
    if (kind < 5) return random_.pick({"x", "x", "v", "s", "m", "m"});
    if (kind < 7) return random_.below(4) == 0 ? choice_of_lists(depth) : choice(depth);
    const char* form =
        random_.pick({"({} + {})", "({} - {})", "({} * {})", "({} & {})", "({} ^ {})",
                      "min({}, {})", "max({}, {})", "(~{})", "(-{})", "({} << 1)", "({} >> 1)",
                      "({} / 2)", "[{}, {}][0]", "wrap({}, 2)"});
    const std::string left = number(depth - 1);
    const std::string text = fmt::format(fmt::runtime(form), left, number(depth - 1));
    return random_.below(2) == 0 && spelling_.helpers ? helper("return " + text) : text;
  }

  Random random_;
  Spelling spelling_;
  std::array<int, 3> constants_{};
  std::string helpers_;
  int count_ = 0;
};

}  // namespace

std::string random_program(unsigned seed, Spelling spelling) {
  return Writer(seed, spelling).spec();
}

}  // namespace cnum::test
