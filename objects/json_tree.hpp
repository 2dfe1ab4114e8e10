// JSON as a tree that knows where each value stands and keeps every number exactly.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "objects/source.hpp"

namespace cnum {

struct JsonNode {
  enum class Form : std::uint8_t { Literal, String, Array, Object };

  Form form = Form::Literal;
  Location where = 0;
  std::string text;             // a String's contents, or a number, true, false or null
  std::vector<JsonNode> items;  // an Object's keys and values alternate

  // The same text exactly for equal values: keys are sorted, and 1.0 is 1.
  [[nodiscard]] std::string canonical() const;
};

// Refuses an object with a repeated key.
JsonNode parse_json(const Source& source);

}  // namespace cnum
