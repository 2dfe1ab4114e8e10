// The calls of a witness as steps on cells.
//
// A call's footprint is a set of cells that holds all that it changes, and all that those changes
// depend on. A step then costs a solver only that much, and calls with disjoint footprints commute.
#pragma once

#include "solver/model/cells.hpp"
#include "solver/symbolic/translation.hpp"

namespace cnum {

class LocalCalls {
 public:
  // Guesses small footprints, and has Z3 prove them. Failing that, each is the whole state.
  LocalCalls(smt::Translation& z3, std::vector<Call> calls, const Transcript& transcript);

  [[nodiscard]] smt::Exprs cells_of(const smt::Exprs& slots) const;
  [[nodiscard]] smt::Exprs slots_of(const smt::Exprs& cells) const;
  // Where `taken` holds, the cells of the call's footprint in `to` become what it makes of `from`.
  void step(std::size_t call, const smt::Expr& taken, const smt::Exprs& from, smt::Exprs& to) const;
  [[nodiscard]] bool disjoint() const;

 private:
  using Footprint = std::vector<std::size_t>;  // ascending

  [[nodiscard]] Footprint guess(const std::array<State, 2>& images) const;
  [[nodiscard]] bool bits_are_independent(const Transcript& transcript) const;
  // The slots with the footprint's cells taken from `cells`, and the others at their least.
  [[nodiscard]] smt::Exprs only(const Footprint& footprint, const smt::Exprs& cells) const;
  [[nodiscard]] smt::Expr cell(const smt::Exprs& slots, std::size_t i) const;
  // What the call makes of cell i, if the cells are lanes.
  [[nodiscard]] smt::Expr on_lane(std::size_t call, std::size_t i, const smt::Expr& old) const;
  [[nodiscard]] smt::Expr escapes(std::size_t call, const smt::Exprs& state,
                                  const smt::Exprs& cells) const;

  smt::Translation& z3_;
  std::vector<Call> calls_;
  std::vector<Cell> cells_;
  State least_;
  State greatest_;
  std::vector<std::array<State, 2>> images_;  // [call]: of the least state and of the greatest
  bool bitwise_ = false;                      // each cell is a bit, and a lane
  std::vector<Footprint> footprints_;
};

}  // namespace cnum
