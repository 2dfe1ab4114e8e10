// From syntax to terms, for one setting of the parameters.
#pragma once

#include "objects/language/syntax.hpp"
#include "objects/loading.hpp"

namespace cnum::language {

// Fills in `spec`, whose source the syntax came from.
void lower(const Syntax& syntax, const std::vector<Parameter>& settings, Spec& spec,
           const Loading& loading = {});

}  // namespace cnum::language
