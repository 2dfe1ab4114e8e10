// Prints the rows of a sweep as they come, judges them, and ends with the conjectures and the plot.
#pragma once

#include <set>

#include "cli/options.hpp"
#include "solver/report/sweep/formats.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum::cli {

// What is known of the rows before the first one.
struct Columns {
  std::string type;
  std::vector<std::string> parameters;
  std::vector<std::string> varied;
  std::size_t ops_width = 0;  // 0 if all operations are kept
  bool solvable = false;      // -n was given
  bool recoverable = false;

  [[nodiscard]] Json json() const;
  // Throws BadFormat.
  static Columns from(const Json& json);
};

class Sheet {
 public:
  // Prints the heading.
  Sheet(const Options& options, Columns columns);

  // A result with a "status": decided, bounds, excluded (by a `require`), error or failed.
  void add(Json row);
  // Returns the exit code. Nothing is conjectured unless the sweep is `whole`.
  int finish(bool whole);

 private:
  [[nodiscard]] std::vector<std::string> cells(const Json& row) const;
  void complain(const std::string& message);

  const Options& options_;
  Columns columns_;
  std::string format_;
  std::optional<TableFormat> table_;
  std::vector<Json> rows_;  // without their witnesses
  std::set<std::string> statuses_;
  std::set<std::string> complaints_;
  bool contradicted_ = false;
};

}  // namespace cnum::cli
