// --explain, and the collision that rejects a witness.
#pragma once

#include "solver/driver/near_miss.hpp"

namespace cnum {

std::string explain(const Spec& spec, const Result& result, const Limits& limits);

// Both executions step by step, and what makes them collide.
std::string collision_text(const Spec& spec, const NearMiss& miss);

}  // namespace cnum
