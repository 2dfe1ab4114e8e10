#include "solver/driver/coq/merging.hpp"

#include <numeric>

#include "solver/engines/enumerate/symmetry.hpp"

namespace cnum::coq {
namespace {

// Coq checks each on the whole table.
constexpr std::size_t kMostSymmetries = 48;

// Finds the arena's call by its kind and by what it does.
class CallsByRow {
 public:
  explicit CallsByRow(const game::Arena& arena) : states_(arena.states()) {
    for (Id call = 0; call < arena.calls(); ++call) {
      const auto step = [&](Id state) {
        return Step{arena.next(state, call), arena.response(state, call)};
      };
      calls_.emplace(key(arena.kind_of(call), step), call);
    }
  }

  [[nodiscard]] std::optional<Id> find(Id kind, const std::function<Step(Id)>& step) const {
    const auto found = calls_.find(key(kind, step));
    return found == calls_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  [[nodiscard]] std::vector<Id> key(Id kind, const std::function<Step(Id)>& step) const {
    std::vector<Id> row{kind};
    std::map<Id, Id> classes;
    for (Id state = 0; state < states_; ++state) {
      const auto [next, response] = step(state);
      row.insert(row.end(), {next, classes.try_emplace(response, classes.size()).first->second});
    }
    return row;
  }

  Id states_;
  std::map<std::vector<Id>, Id> calls_;
};

std::vector<Id> unchanged(std::size_t count) {
  std::vector<Id> identity(count);
  std::iota(identity.begin(), identity.end(), 0);
  return identity;
}

}  // namespace

Merging merging_of(const Spec& spec, const Listing& table, const game::Arena& arena) {
  // A port with no calls is given a kind with none.
  const auto kinds = static_cast<Id>(arena.kinds().size());
  Merging merging{std::vector<Id>(spec.callers.value_or(0) + 1, spec.callers ? kinds : 0),
                  kinds == 1};
  for (Id kind = 0; kind < kinds && spec.callers; ++kind) {
    const auto& [room, calls] = arena.kinds()[kind];
    for (std::size_t nth = 0; nth < room && !calls.empty(); ++nth)
      merging.kinds[port_of(spec, arena.call(calls[0], nth))] = kind;
  }
  merging.calls.resize(arena.calls());
  const CallsByRow rows(arena);
  for (Id call = 0; call < table.calls.size(); ++call) {
    const Id kind = merging.kinds[port_of(spec, table.calls[call])];
    merging.into.push_back(
        rows.find(kind, [&](Id state) { return table.rows[call].at(state); }).value());
    merging.calls[merging.into.back()] = {kind, call};
  }
  return merging;
}

std::vector<Symmetry> symmetries_of(const Spec& spec, const game::Arena& arena, Meter& meter) {
  std::vector<Symmetry> symmetries{{unchanged(arena.states()), unchanged(arena.calls()), true}};
  const Spec pooled = spec.pooled();
  const Table updates(pooled, meter);
  std::map<State, Id> numbers;
  for (Id state = 0; state < arena.states(); ++state) numbers.emplace(arena.state(state), state);
  const auto number = [&](StateId state) { return numbers.at(updates.space.state(state)); };
  const CallsByRow rows(arena);
  for (const enumerate::Symmetry& found :
       enumerate::find_symmetries(pooled, updates, unchanged(arena.states()), meter)) {
    Symmetry symmetry{std::vector<Id>(arena.states())};
    std::vector<Id> back(arena.states());
    for (StateId state = 0; state < arena.states(); ++state) {
      symmetry.states[number(state)] = number(found.states[state]);
      back[number(found.states[state])] = number(state);
    }
    for (Id call = 0; call < arena.calls(); ++call) {
      const std::optional<Id> image = rows.find(arena.kind_of(call), [&](Id state) {
        return Step{symmetry.states[arena.next(back[state], call)],
                    arena.response(back[state], call)};
      });
      if (image) symmetry.calls.push_back(*image);
    }
    if (symmetry.calls.size() == arena.calls() && symmetries.size() < kMostSymmetries)
      symmetries.push_back(std::move(symmetry));
  }
  return symmetries;
}

}  // namespace cnum::coq
