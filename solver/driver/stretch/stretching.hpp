// Ways to make of a witness for a narrow instance of a spec a choice for a wider one.
//
// A column is a bit of each word, and an item of each array. No way is known to be right; the
// checker decides.
#pragma once

#include <array>

#include "solver/claims/witness.hpp"

namespace cnum::stretch {

struct Stretching {
  enum class Form : std::uint8_t {
    Insert,  // all the new columns go below column `cut`
    Scale,   // each column is repeated equally often
    Tile,    // the whole is repeated
  };
  enum class Fill : std::uint8_t {
    Least,
    Neighbour,
    Greatest,
    None,  // the least, and at the top whatever the form: a word keeps its value, as a factor must
  };
  struct Part {
    Fill fill = Fill::Least;  // of inserted columns
    bool grows = false;       // whether a number, such as a shift's amount, grows with its range
  };

  Form form = Form::Insert;
  std::size_t cut = 0;
  std::array<Part, 3> parts;  // for team A's calls, team B's, and the start with its route
};

// Those that make different things of the witness, the ones that leave small values first. `size`
// is the narrow instance's number of columns. The specs differ only in widths, lengths and bounds.
std::vector<Stretching> stretchings(const Spec& from, const Spec& to, const Witness& witness,
                                    std::size_t size);

// Nothing if a call is not allowed, or the route does not begin in an initial state. The sight is
// left out.
std::optional<Witness> stretched(const Spec& from, const Spec& to, const Witness& witness,
                                 const Stretching& stretching);

}  // namespace cnum::stretch
