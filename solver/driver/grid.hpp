// The points of a sweep, in order: sets of operations first, then each parameter in the order in
// which the spec declares them, the last changing fastest.
#pragma once

#include "solver/driver/request.hpp"
#include "solver/driver/task.hpp"

namespace cnum {

// What is known of the rows before the first one.
struct Columns {
  std::string type;
  std::vector<std::string> parameters;
  std::vector<std::string> varied;
  std::size_t ops_width = 0;  // 0 if all operations are kept
  bool solvable = false;      // -n was given
  Condition condition = Condition::Discerning;
};

class Grid {
 public:
  // Throws InputError for a mistake that no point could get past.
  Grid(const Request& request, Source source);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Task operator[](std::size_t point) const;
  [[nodiscard]] const Source& source() const { return base_.source; }
  // Of the first point that loads.
  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
  [[nodiscard]] const Columns& columns() const { return columns_; }

 private:
  [[nodiscard]] Spec some_spec() const;
  void choose_operations(const Request& request, Spec spec);

  Task base_;
  std::vector<Setting> settings_;
  std::vector<std::optional<std::vector<std::string>>> operations_{std::nullopt};
  std::size_t size_ = 1;
  Columns columns_;
  std::vector<Parameter> parameters_;
};

}  // namespace cnum
