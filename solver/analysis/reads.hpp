// What a process can learn about the state without changing it, derived from the spec.
#pragma once

#include "solver/solve.hpp"
#include "solver/table/table.hpp"

namespace cnum {

struct Reads {
  Readability readability = Readability::Unknown;
  // Read-only calls. Unless the readability is Unknown, they tell apart all that any can.
  std::vector<Call> calls;

  // Whether a choice has a collision under these reads exactly when it has one under the whole
  // state, so that Ruppert's condition gives the consensus number. With read-modify-write, cut two
  // executions after a process that has the same response in both: they end in the same state.
  [[nodiscard]] bool as_good_as_state() const {
    return readability == Readability::Readable || readability == Readability::ReadModifyWrite;
  }
};

Reads derive_reads(const Spec& spec, LazyTable& table, const Limits& limits);

}  // namespace cnum
