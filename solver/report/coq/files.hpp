// The files of an export that are about its type. Only the first and the last need to be read.
#pragma once

#include "solver/driver/coq/theorem.hpp"
#include "solver/report/coq/names.hpp"

namespace cnum::coq {

struct Subject {
  const Spec& spec;
  const Theorem& theorem;
  Names names{spec, theorem.table};
};

std::string table_file(const Subject& subject);
std::string numbers_file(const Subject& subject);
std::string lower_file(const Subject& subject);
std::string upper_file(const Subject& subject);
std::string main_file(const Subject& subject);

}  // namespace cnum::coq
