// --coq: the folder of an export. Both functions throw InputError.
#pragma once

#include <memory>

#include "solver/claims/result.hpp"

namespace cnum::cli {

// Before any work is done: the folder is new or empty, and can be written.
void check_coq_folder(const std::string& folder);

// Says what it leaves out, and returns whether that is nothing.
bool export_to_coq(const std::string& folder, const std::shared_ptr<const Spec>& spec,
                   const Result& result, bool upper_is_proved);

}  // namespace cnum::cli
