// Users' text in Coq: as identifiers that keep what they can of it, and as comments.
#pragma once

#include "solver/driver/coq/table.hpp"

namespace cnum::coq {

// Any text is safe.
std::string comment(const std::string& text);

// The constructors of a table. Each has a prefix, so none is a keyword or a name of the library.
struct Names {
  struct Name {
    std::string identifier;
    std::string text;  // as cnum prints it
  };

  Names(const Spec& spec, const Listing& table);

  std::vector<Name> states;
  std::vector<Name> calls;
  std::vector<Name> responses;  // for a part of a table, the last stands for the steps left out
};

}  // namespace cnum::coq
