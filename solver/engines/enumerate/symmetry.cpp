#include "solver/engines/enumerate/symmetry.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "solver/model/cells.hpp"

namespace cnum::enumerate {
namespace {

constexpr std::uint64_t kMaxExchangedValues = 24;
constexpr std::size_t kMaxFromUpdates = 64;
constexpr std::size_t kMaxSteps = std::size_t{1} << 31;
constexpr std::size_t kMaxBytes = std::size_t{1} << 26;

// A cell, as a digit of a state's code.
struct Digit {
  std::uint64_t weight;
  std::uint64_t radix;
};
using Digits = std::vector<Digit>;

std::vector<Digits> cells_of_variables(const Layout& state) {
  std::vector<Digits> variables;
  std::uint64_t weight = 1;
  const std::vector<Cell> cells = cells_of(state);
  auto cell = cells.begin();
  std::size_t slots = 0;
  for (const Variable& variable : state.variables) {
    Digits& digits = variables.emplace_back();
    for (slots += variable.type.slot_count(); cell != cells.end() && cell->slot < slots; ++cell) {
      const std::uint64_t radix =
          cell->radix(state, std::numeric_limits<std::size_t>::max()).value();
      if (radix > 1) digits.push_back({weight, radix});
      weight *= radix;
    }
  }
  return variables;
}

// Numbers the classes again in order of appearance.
void normalize(Partition& partition) {
  std::vector<std::uint32_t> numbers(partition.size(), kNoState);
  std::uint32_t count = 0;
  for (std::uint32_t& name : partition) {
    if (numbers[name] == kNoState) numbers[name] = count++;
    name = numbers[name];
  }
}

class Finder {
 public:
  Finder(const Table& table, const Partition& seen, Meter& meter)
      : table_(table), seen_(seen), meter_(meter) {}

  // Moves the cells of all `variables`, which are equally long, in the same way.
  void try_moving_cells(const std::vector<Digits>& variables) {
    const std::size_t length = variables[0].size();
    std::vector<std::size_t> identity(length);
    std::iota(identity.begin(), identity.end(), 0);
    std::vector<std::size_t> kin = identity;  // cells that may be exchanged have the same kin
    const auto attempt = [&](const std::vector<std::size_t>& to, bool even_if_implied) {
      const bool implied =
          std::ranges::all_of(identity, [&](auto i) { return kin[i] == kin[to[i]]; });
      return (even_if_implied || !implied) && try_move(variables, to);
    };
    for (std::size_t block = 1; 2 * block <= length; ++block) {
      for (std::size_t i = 0; i < length && length % block == 0; i += block) {
        for (std::size_t j = i + block; j < length; j += block) {
          std::vector<std::size_t> to = identity;
          std::swap_ranges(&to[i], &to[i] + block, &to[j]);
          if (attempt(to, block == 1) && block == 1) kin[j] = kin[i];
        }
      }
    }
    if (length < 3) return;
    std::vector<std::size_t> to = identity;
    std::ranges::reverse(to);
    attempt(to, false);
    std::ranges::rotate_copy(identity, identity.begin() + 1, to.begin());
    attempt(to, false);
  }

  // Renames the values of all `cells`, which have one radix, in the same way.
  void try_renaming_values(const Digits& cells) {
    const std::uint64_t radix = cells[0].radix;
    const auto attempt = [&](auto rename) {
      try_renaming([&](std::uint64_t code) {
        std::uint64_t image = code;
        for (const auto& [weight, base] : cells) {
          const std::uint64_t digit = code / weight % base;
          image += (rename(digit) - digit) * weight;
        }
        return image;
      });
    };
    for (std::uint64_t u = 0; u < radix && radix <= kMaxExchangedValues; ++u) {
      for (std::uint64_t v = u + 1; v < radix; ++v) {
        attempt([=](std::uint64_t digit) { return digit == u ? v : digit == v ? u : digit; });
      }
    }
    if (radix > 2) attempt([=](std::uint64_t digit) { return (digit + 1) % radix; });
    if (radix > 3) attempt([=](std::uint64_t digit) { return radix - 1 - digit; });
  }

  // Renames each state to the one that an update takes it to.
  void try_updates() {
    const std::size_t most = found.size() + kMaxFromUpdates;
    for (const Row& row : table_.rows) {
      if (found.size() == most) break;
      charge(5 * row.next.size());
      std::vector<bool> met(row.next.size());
      for (const StateId state : row.next) met[state] = true;
      if (std::ranges::count(met, false) == 0 && !std::ranges::is_sorted(row.next) &&
          std::ranges::find(found, row.next, &Symmetry::states) == found.end())
        prove({row.next, {}});
    }
  }

  std::vector<Symmetry> found;

 private:
  bool try_move(const std::vector<Digits>& variables, const std::vector<std::size_t>& to) {
    std::vector<std::pair<Digit, std::uint64_t>> moves;
    for (const Digits& cells : variables) {
      for (std::size_t i = 0; i < to.size(); ++i) {
        if (cells[i].radix != cells[to[i]].radix) return false;
        if (to[i] != i) moves.emplace_back(cells[i], cells[to[i]].weight - cells[i].weight);
      }
    }
    return try_renaming([&](std::uint64_t code) {
      std::uint64_t image = code;
      for (const auto& [cell, shift] : moves) image += code / cell.weight % cell.radix * shift;
      return image;
    });
  }

  // `rename` is a permutation of the codes. Updates have distinct rows, so where it maps each to an
  // update, it permutes them.
  template <typename Rename>
  bool try_renaming(Rename rename) {
    const std::size_t states = seen_.size();
    if (steps_ > kMaxSteps || found.size() * states * sizeof(StateId) > kMaxBytes) return false;
    charge(10 * states);
    Symmetry symmetry;
    symmetry.states.reserve(states);
    for (StateId state = 0; state < states; ++state) {
      symmetry.states.push_back(table_.space.find(rename(table_.space.code(state))));
      if (symmetry.states.back() == kNoState) return false;
    }
    return prove(std::move(symmetry));
  }

  bool prove(Symmetry symmetry) {
    const std::vector<StateId>& to = symmetry.states;
    const auto renamed = [&](const Partition& partition) {
      Partition image(partition.size());
      for (std::size_t state = 0; state < partition.size(); ++state) {
        image[to[state]] = partition[state];
      }
      normalize(image);
      return image;
    };
    if (renamed(seen_) != seen_) return false;
    Row image{std::vector<StateId>(to.size()), {}};
    for (const Row& row : table_.rows) {
      charge(to.size());
      for (std::size_t state = 0; state < to.size(); ++state) {
        image.next[to[state]] = to[row.next[state]];
      }
      image.response = renamed(row.response);
      const auto call = table_.find(image);
      if (!call) return false;
      symmetry.calls.push_back(*call);
    }
    found.push_back(std::move(symmetry));
    return true;
  }

  void charge(std::size_t steps) {
    steps_ += steps;
    meter_.charge(steps);
  }

  const Table& table_;
  const Partition& seen_;
  Meter& meter_;
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<Symmetry> find_symmetries(const Spec& spec, const Table& table, const Partition& seen,
                                      Meter& meter) {
  if (!table.space.packed() || table.rows.empty()) return {};
  Finder finder(table, seen, meter);
  std::map<std::size_t, std::vector<Digits>> by_length;
  std::map<std::uint64_t, Digits> by_radix;
  for (const Digits& cells : cells_of_variables(spec.state)) {
    by_length[cells.size()].push_back(cells);
    for (const Digit& cell : cells) by_radix[cell.radix].push_back(cell);
    finder.try_moving_cells({cells});
  }
  for (const auto& [length, variables] : by_length) {
    if (variables.size() > 1) finder.try_moving_cells(variables);
  }
  for (const auto& [radix, cells] : by_radix) {
    for (const Digit& cell : cells) finder.try_renaming_values({cell});
    if (cells.size() > 1) finder.try_renaming_values(cells);
  }
  if (seen.size() <= Machine::kSmall) finder.try_updates();
  return std::move(finder.found);
}

std::vector<std::uint32_t> orbits(std::size_t count,
                                  const std::vector<const std::uint32_t*>& permutations) {
  std::vector<std::uint32_t> least(count, kNoState);
  std::vector<std::uint32_t> pending;
  for (std::uint32_t first = 0; first < count; ++first) {
    if (least[first] != kNoState) continue;
    least[first] = first;
    for (pending.assign(1, first); !pending.empty();) {
      const std::uint32_t item = pending.back();
      pending.pop_back();
      for (const std::uint32_t* permutation : permutations) {
        if (least[permutation[item]] != kNoState) continue;
        least[permutation[item]] = first;
        pending.push_back(permutation[item]);
      }
    }
  }
  return least;
}

}  // namespace cnum::enumerate
