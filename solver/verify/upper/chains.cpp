#include "solver/verify/upper/chains.hpp"

#include <algorithm>
#include <set>

namespace cnum::proof {
namespace {

// The rules are not tried with more calls than this for each cell.
constexpr std::size_t kChainedCallsPerCell = 4;

class ChainRules {
 public:
  ChainRules(FunctionModel& model, Meter& meter) : model_(model), meter_(meter) {
    for (Id call = 0; call < model.calls(); ++call) call_of_.emplace(after(0, {call}), call);
  }

  // Whether every witness of silent calls has fewer than `processes`, which is at least 2.
  bool refute(Count processes) {
    std::set<Id> covered;
    for (const auto& [function, first] : call_of_) {
      if (covered.contains(first)) continue;
      const auto [a, b] = sides(first);
      if (!b.empty() && by_prefixes(a, b) >= processes && !fades(a, b, processes) &&
          !fades(b, a, processes))
        return false;
      covered.insert(a.begin(), a.end());
      covered.insert(b.begin(), b.end());
    }
    return true;
  }

 private:
  using Calls = std::set<Id>;
  using Word = std::vector<Id>;
  // For two distinct calls of a side, those of it that lead from the one to the other.
  using Steps = std::map<std::pair<Id, Id>, Word>;

  Id after(Id function, const Word& word) {
    meter_.charge(50 * word.size());
    for (const Id call : word) function = model_.next(function, call);
    return function;
  }

  bool are_rivals(const Word& run, Id b) {
    const Id a = after(0, run);
    const Id ab = after(a, {b});
    const Id ba = after(after(0, {b}), run);
    return ab != ba && ba != a && ab != after(0, {b});
  }

  std::array<Calls, 2> sides(Id first) {
    std::array<Calls, 2> side{Calls{first}, Calls{}};
    for (std::vector<std::pair<Id, Id>> pending{{0, first}}; !pending.empty();) {
      const auto [team, call] = pending.back();
      pending.pop_back();
      for (const auto& [function, other] : call_of_) {
        if (!side[1 - team].contains(other) && are_rivals({call}, other)) {
          side[1 - team].insert(other);
          pending.emplace_back(1 - team, other);
        }
      }
    }
    return side;
  }

  // The first two of the calls are team A. The pairs of orders that collided before go first.
  bool collide(const Word& calls) {
    const auto end_of = [&](const Word& order) {
      Word word;
      for (const Id position : order) word.push_back(calls[position]);
      return after(0, word);
    };
    const auto ends_alike = [&](const Pattern& pair) { return end_of(pair[0]) == end_of(pair[1]); };
    std::vector<Pattern>& known = collided_[calls.size()];
    if (std::ranges::any_of(known, ends_alike)) return true;
    std::vector<Word> orders(1);
    for (std::size_t i = 0; i < orders.size(); ++i) {
      for (Id position = 0; position < calls.size(); ++position) {
        if (std::ranges::count(orders[i], position) > 0) continue;
        Word order = orders[i];
        order.push_back(position);
        for (const Word& other : orders) {
          if (!other.empty() && (other[0] < 2) != (order[0] < 2) &&
              std::ranges::find_first_of(order, other) != order.end() &&
              ends_alike({order, other})) {
            known.push_back({order, other});
            return true;
          }
        }
        orders.push_back(std::move(order));
      }
    }
    return false;
  }

  // Nothing if a team's prefixes might not be distinct calls of its side.
  std::optional<Steps> steps(const Calls& own, const Calls& other) {
    Steps found;
    std::set<Id> without_rival;
    for (const Id p : own) {
      for (const Id u : own) {
        const Id function = after(0, {p, u});
        const auto call = call_of_.find(function);
        if (call == call_of_.end() || !own.contains(call->second)) {
          if (without_rival.insert(function).second && std::ranges::any_of(other, [&](Id b) {
                return are_rivals({p, u}, b);
              }))
            return std::nullopt;
        } else if (call->second != p) {
          found[{p, call->second}].push_back(u);
        } else if (!std::ranges::all_of(other, [&](Id b) { return collide({p, u, b}); })) {
          return std::nullopt;
        }
      }
    }
    return found;
  }

  Count by_prefixes(const Calls& a, const Calls& b) {
    const std::optional<Steps> in_a = steps(a, b);
    if (!in_a) return kInfinite;
    std::optional<Steps> in_b = steps(b, a);
    if (!in_b) return kInfinite;
    // Any pairing would do. In this one, running a pair twice is the same as running it once.
    std::map<Id, Id> partner;
    Calls single = b;
    for (const Id p : a) {
      const auto q = std::ranges::find_if(single, [&](Id call) {
        return after(0, {p, call}) == after(0, {p, call, p, call});
      });
      if (q != single.end()) partner[p] = single.extract(q).value();
    }
    if (partner.empty()) return a.size() + b.size();
    for (const auto& [ends, runs] : *in_a) {
      if (!partner.contains(ends.first) || !partner.contains(ends.second)) continue;
      const Id one = partner[ends.first];
      const Id other = partner[ends.second];
      for (const std::pair<Id, Id>& in_order : {std::pair(one, other), std::pair(other, one)}) {
        for (const Id v : (*in_b)[in_order]) {
          for (const Id u : runs) {
            if (!collide({ends.first, u, in_order.first, v})) return a.size() + b.size();
          }
        }
      }
    }
    return a.size() + single.size() + 1;
  }

  // Follows all pairs of executions that are still apart, one more process at a time.
  bool fades(const Calls& own, const Calls& other, Count processes) {
    std::set<std::pair<Id, Id>> apart;
    for (const Id a : own) {
      for (const Id b : other) {
        if (are_rivals({a}, b)) apart.emplace(after(0, {a}), after(0, {b, a}));
      }
    }
    Calls all = own;
    all.insert(other.begin(), other.end());
    for (Count ran = 2; ran < processes && !apart.empty(); ++ran) {
      std::set<std::pair<Id, Id>> next;
      for (const auto& [one, two] : apart) {
        meter_.charge(50 * all.size());
        for (const Id call : all) {
          const std::pair ends(model_.next(one, call), model_.next(two, call));
          if (ends.first != ends.second) next.insert(ends);
        }
        if (next.size() > 4 * own.size() * other.size()) return false;
      }
      apart = std::move(next);
    }
    return apart.empty();
  }

  FunctionModel& model_;
  Meter& meter_;
  std::map<Id, Id> call_of_;                              // one for each function that is a call
  std::map<std::size_t, std::vector<Pattern>> collided_;  // by the number of processes
};

}  // namespace

bool chains_refute(FunctionModel& model, Count processes, Meter& meter) {
  if (model.calls() > kChainedCallsPerCell * model.cells()) return false;
  bool responds = false;
  for (Id call = 0; call < model.calls(); ++call) responds = responds || !model.silent(call);
  if (responds && processes < 3) return false;
  return ChainRules(model, meter).refute(responds ? processes - 1 : processes);
}

}  // namespace cnum::proof
