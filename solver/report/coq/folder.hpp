// --coq: a folder that stands alone, and that `make` checks.
#pragma once

#include <map>

#include "solver/claims/result.hpp"

namespace cnum::coq {

struct Folder {
  std::map<std::string, std::string> files;  // by relative path; none if there is nothing to prove
  std::vector<std::string> left_out;         // a sentence for each bound that the theorem lacks
};

// As theorem_of().
Folder folder_of(const Spec& spec, const Result& result, bool upper_is_proved,
                 const Limits& limits);

}  // namespace cnum::coq
