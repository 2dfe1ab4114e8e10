#include "solver/analysis/updates.hpp"

namespace cnum {

bool evidently_in_no_witness(const Spec& spec, const Operation& operation) {
  return spec.evidently_read_only(operation) ||
         (spec.evidently_overwrites(operation) && spec.evidently_silent(operation));
}

std::vector<std::size_t> witness_operations(const Spec& spec) {
  std::vector<std::size_t> operations;
  for (std::size_t i = 0; i < spec.operations.size(); ++i) {
    if (!evidently_in_no_witness(spec, spec.operations[i])) operations.push_back(i);
  }
  return operations;
}

}  // namespace cnum
