// Checks that every name is declared, once. Lowering skips code that the parameters switch off, so
// this is the pass that finds a typing mistake there.
#pragma once

#include "objects/language/syntax.hpp"

namespace cnum::language {

// Returns a clause for each name that is declared and never used.
std::vector<std::string> check_names(const Syntax& syntax, const Source& source);

}  // namespace cnum::language
