// What a query or a sweep is asked: all that decides what it computes, and none of its limits.
#pragma once

#include "solver/claims/shard.hpp"

namespace cnum {

// Outside a sweep, it has one value.
struct Setting {
  std::string name;
  std::vector<Integer> values;
};

struct Request {
  bool sweep = false;
  std::vector<Setting> settings;
  std::optional<std::vector<std::string>> ops;
  std::optional<std::size_t> subsets;
  std::optional<Count> processes;
  Condition condition = Condition::Discerning;
  std::string engine = "auto";
  std::optional<Shard> shard;
};

}  // namespace cnum
