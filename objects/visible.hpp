// Users' text, in a form that cannot act on a terminal or reorder the text around it.
#pragma once

#include <string>
#include <string_view>

namespace cnum {

// Control, bidirectional and zero-width characters become \u001b and the like, as in JSON, and a
// byte that is not UTF-8 becomes \xff.
std::string visible(std::string_view text);
// The same, for text whose line ends and tabs are its own layout.
std::string visible_lines(std::string_view text);

}  // namespace cnum
