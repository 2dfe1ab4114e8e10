// What some statements may do, as their syntax tells.
#pragma once

#include <span>

#include "objects/language/syntax.hpp"

namespace cnum::language {

struct Effects {
  std::set<std::string> assigned;  // in whole or in part
  std::set<std::string> replaced;  // in whole
  std::set<std::string> read;
  bool returns = false;
  std::size_t size = 0;  // of the syntax that was walked

  void add(std::span<const Statement> block);
  void add_value(const Expression& value);

 private:
  void add_place(const Expression& place, bool whole);
};

}  // namespace cnum::language
