// What the JSON formats share.
#pragma once

#include <nlohmann/json.hpp>

#include "solver/claims/witness.hpp"

namespace cnum {

using Json = nlohmann::ordered_json;

// A file is JSON, but not of the form that it should have. what() is a clause.
class BadFormat : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// One line, with its end.
std::string dump(const Json& json);
// Throws an InputError that points at the mistake.
Json read_json(const Source& source);
// Detects a change; it is no defence against forgery. The order of keys does not matter.
std::string checksum(const Json& json);

Json integer_json(const Integer& value);
Json count_json(Count count);

// The rest throw BadFormat.
const Json& field(const Json& object, const std::string& key);
const Json& array_field(const Json& object, const std::string& key);
std::string text_field(const Json& object, const std::string& key);
Integer integer_from(const Json& json, const std::string& what);
// From 0 to kMaxCount, or kInfinite.
Count count_from(const Json& json, const std::string& what);

template <typename Number>
std::vector<Number> numbers_from(const Json& json, const std::string& what) {
  std::vector<Number> numbers;
  for (const Json& item : json) {
    if (!item.is_number_unsigned() ||
        item.get<std::uint64_t>() > std::numeric_limits<Number>::max())
      break;
    numbers.push_back(item.get<Number>());
  }
  if (!json.is_array() || numbers.size() != json.size())
    throw BadFormat(what + " must be an array of whole numbers");
  return numbers;
}

}  // namespace cnum
