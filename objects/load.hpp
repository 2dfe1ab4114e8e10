// From text to a Spec. Every function here reports bad input as an InputError.
#pragma once

#include <string>
#include <vector>

#include "objects/spec.hpp"

namespace cnum {

// The contents of a file, or of standard input for "-".
Source read_source(const std::string& path);

// A spec, or a JSON transition table if the text starts with a brace. `settings` replace the
// defaults of the parameters that they name.
Spec load(Source source, const std::vector<Parameter>& settings = {});

// For a spec that fails to load: its name, and the parameters that come before the failure.
Spec load_heading(Source source, const std::vector<Parameter>& settings);

}  // namespace cnum
