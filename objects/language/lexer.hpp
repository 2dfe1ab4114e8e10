// Cuts a spec into tokens. Keywords are plain words here, so that an operation may have any name.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "objects/source.hpp"

namespace cnum::language {

struct Token {
  enum class Form : std::uint8_t { Word, Number, Text, Sign, LineEnd, End };

  Form form;
  Location where;
  std::string text;
};

// Line ends inside ( ) and [ ] are left out. The last token is End.
std::vector<Token> tokenize(const Source& source);

}  // namespace cnum::language
