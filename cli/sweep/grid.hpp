// The points of a sweep, in order: sets of operations first, then each parameter in the order in
// which the spec declares them, the last changing fastest.
#pragma once

#include "cli/sweep/sheet.hpp"
#include "cli/task.hpp"

namespace cnum::cli {

class Grid {
 public:
  // Throws InputError for a mistake that no point could get past.
  explicit Grid(const Options& options);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Task operator[](std::size_t point) const;
  [[nodiscard]] const Source& source() const { return base_.source; }
  [[nodiscard]] const Columns& columns() const { return columns_; }

 private:
  [[nodiscard]] Spec some_spec() const;
  void choose_operations(const Options& options, Spec spec);

  Task base_;
  std::vector<Setting> settings_;
  std::vector<std::optional<std::vector<std::string>>> operations_{std::nullopt};
  std::size_t size_ = 1;
  Columns columns_;
};

}  // namespace cnum::cli
