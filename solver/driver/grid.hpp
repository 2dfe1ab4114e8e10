// The points of a sweep, in order: sets of operations first, then each parameter in the order in
// which the spec declares them, the last changing fastest.
#pragma once

#include "solver/driver/request.hpp"
#include "solver/driver/task.hpp"

namespace cnum {

inline constexpr std::size_t kMaxPoints = 100'000;

// What is known of the rows before the first one.
struct Columns {
  std::string type;
  std::vector<std::string> parameters;
  std::vector<std::string> varied;
  std::size_t ops_width = 0;  // 0 if all operations are kept
  bool solvable = false;      // -n was given
  Condition condition = Condition::Discerning;
};

// What a sweep must know of its spec to list its points.
struct Survey {
  Heading heading;                   // of the first point that loads
  std::vector<std::string> updates;  // for --subsets without --ops
};

// Loads as few points as it can. Throws InputError for a mistake that no point could get past.
Survey survey(const Request& request, const Source& source, const Loading& loading);

// The updates at the default parameters, if those load. An update may do nothing at the smallest
// width, so these are the better ones to take subsets of.
std::optional<std::vector<std::string>> usual_updates(const Source& source, const Loading& loading);

class Grid {
 public:
  // Loads nothing. Throws InputError.
  Grid(const Request& request, Source source, const Survey& surveyed);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Task operator[](std::size_t point) const;
  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] const Columns& columns() const { return columns_; }

 private:
  void choose_operations(const Request& request, const Survey& surveyed);

  Source source_;
  std::vector<Setting> settings_;
  std::vector<std::optional<std::vector<std::string>>> operations_{std::nullopt};
  std::size_t size_ = 1;
  Columns columns_;
};

}  // namespace cnum
