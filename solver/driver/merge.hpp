// Joins the shards of one search. A witness stands by itself; an upper bound needs every shard,
// finished.
#pragma once

#include <map>

#include "solver/claims/result.hpp"

namespace cnum {

// `parts` are some of `count` shards, by index. Throws InputError if the best witness does not pass
// the checker.
Result merge(const Spec& spec, const std::map<Count, Result>& parts, Count count,
             std::optional<Count> processes, const Limits& limits);

// The first few, and how many more there are.
std::string some_shards(const std::vector<Count>& numbers);

}  // namespace cnum
