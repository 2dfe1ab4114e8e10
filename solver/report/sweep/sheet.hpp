// Prints the rows of a sweep as they come, judges them, and ends with the conjectures.
#pragma once

#include <functional>
#include <set>

#include "solver/driver/grid.hpp"
#include "solver/report/sweep/formats.hpp"
#include "solver/verify/read/json.hpp"

namespace cnum {

const std::vector<std::string>& sheet_formats();

class Sheet {
 public:
  using Sink = std::function<void(const std::string&)>;
  // The worst that was met, the least bad first.
  enum class Outcome : std::uint8_t { Decided, BoundsOnly, Error, Contradicted, Failed };

  // Prints the heading. The table goes to `out`, and lines on the side to `aside`.
  Sheet(Columns columns, std::string format, std::optional<std::string> expect, Sink out,
        Sink aside);

  // A result with a "status": decided, bounds, excluded (by a `require`), error or failed.
  void add(Json row);
  // Nothing is conjectured unless the sweep is `whole`.
  Outcome finish(bool whole);
  [[nodiscard]] std::string figure() const;

 private:
  [[nodiscard]] std::vector<std::string> cells(const Json& row) const;
  [[nodiscard]] std::string number_name() const;
  void complain(const std::string& message);

  Columns columns_;
  std::string format_;
  std::optional<std::string> expect_;
  Sink out_;
  Sink aside_;
  std::optional<TableFormat> table_;
  std::vector<Json> rows_;  // without their witnesses
  std::set<std::string> statuses_;
  std::set<std::string> complaints_;
  bool contradicted_ = false;
};

}  // namespace cnum
