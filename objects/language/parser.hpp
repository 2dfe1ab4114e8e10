// Recursive descent from tokens to syntax. Nesting is limited here, for every later pass.
#pragma once

#include "objects/language/syntax.hpp"

namespace cnum::language {

Syntax parse(const Source& source);

}  // namespace cnum::language
