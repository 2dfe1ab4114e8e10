// What `cnum list` prints.
#pragma once

#include <string>

namespace cnum {

std::string text_catalog();
std::string json_catalog();

}  // namespace cnum
