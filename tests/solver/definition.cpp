#include "tests/solver/definition.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <tuple>

#include "objects/evaluator.hpp"

namespace cnum::test {
namespace {

std::vector<std::vector<Integer>> all_values(const Layout& layout) {
  std::vector<std::vector<Integer>> all{{}};
  for (const Domain& slot : layout.slots) {
    const Interval range = slot.range();
    std::vector<std::vector<Integer>> longer;
    for (const auto& prefix : all) {
      for (Integer value = range.low.value(); value <= range.high.value(); value = value + 1) {
        longer.push_back(prefix);
        longer.back().push_back(value);
      }
    }
    all = longer;
  }
  return all;
}

template <typename Key>
int number(std::map<Key, int>& numbers, const Key& key) {
  return numbers.emplace(key, static_cast<int>(numbers.size())).first->second;
}

struct Executions {
  const PlainType& type;
  const std::vector<int>& seen;
  const std::vector<Process>& processes;
  std::vector<int> responses = std::vector<int>(processes.size(), -1);
  std::map<std::tuple<std::size_t, int, int>, int> team_of_view;

  bool collide(int state, int first) {
    for (std::size_t p = 0; p < processes.size(); ++p) {
      if (responses[p] < 0) continue;
      const auto view = std::tuple(p, responses[p], seen[state]);
      if (team_of_view.emplace(view, first).first->second != first) return true;
    }
    for (std::size_t p = 0; p < processes.size(); ++p) {
      if (responses[p] >= 0) continue;
      const auto [team, call] = processes[p];
      responses[p] = type.response[call][state];
      if (collide(type.next[call][state], first < 0 ? team : first)) return true;
      responses[p] = -1;
    }
    return false;
  }
};

// The final state and each process's response, or -1, of every execution, by its first team.
using Ends = std::array<std::set<std::pair<int, std::vector<int>>>, 2>;

void run_all(const PlainType& type, const std::vector<Process>& processes, int state, int first,
             std::vector<int> responses, Ends& ends) {
  if (first >= 0) ends[first].emplace(state, responses);
  for (std::size_t p = 0; p < processes.size(); ++p) {
    if (responses[p] >= 0) continue;
    const auto [team, call] = processes[p];
    responses[p] = type.response[call][state];
    run_all(type, processes, type.next[call][state], first < 0 ? team : first, responses, ends);
    responses[p] = -1;
  }
}

Ends ends_of(const PlainType& type, int start, const std::vector<Process>& processes) {
  Ends ends;
  run_all(type, processes, start, -1, std::vector<int>(processes.size(), -1), ends);
  return ends;
}

bool records(const PlainType& type, const std::vector<int>& seen, int start,
             const std::vector<Process>& processes) {
  const Ends ends = ends_of(type, start, processes);
  std::map<int, int> team_of;
  for (int team = 0; team < 2; ++team) {
    const bool one_rival = std::ranges::count(processes, 1 - team, &Process::team) == 1;
    for (const auto& [state, responses] : ends[team]) {
      if (team_of.emplace(seen[state], team).first->second != team) return false;
      if (seen[state] == seen[start] && !(one_rival && state == start)) return false;
    }
  }
  return true;
}

using Test = std::function<bool(int start, const std::vector<Process>&)>;

// Tries every multiset of processes whose parts are witnesses, since witnesses shrink.
Count largest(const Test& passes, int start, const std::vector<Process>& options, std::size_t from,
              std::vector<Process>& chosen, Count cap) {
  if (!passes(start, chosen)) return 1;
  Count best = chosen.size();
  for (std::size_t i = from; i < options.size() && best < cap; ++i) {
    chosen.push_back(options[i]);
    best = std::max(best, largest(passes, start, options, i, chosen, cap));
    chosen.pop_back();
  }
  return best;
}

Count largest(const PlainType& type, const Test& passes, Count cap) {
  std::vector<int> distinct;
  std::set<std::pair<std::vector<int>, std::vector<int>>> rows;
  for (std::size_t c = 0; c < type.calls.size(); ++c) {
    if (rows.emplace(type.next[c], type.response[c]).second)
      distinct.push_back(static_cast<int>(c));
  }
  Count best = 1;
  for (const int start : type.whole) {
    for (std::size_t a = 0; a < distinct.size(); ++a) {
      for (std::size_t b = a; b < distinct.size() && best < cap; ++b) {
        // a and b are the least calls of their teams.
        std::vector<Process> options;
        for (std::size_t c = a; c < distinct.size(); ++c) options.push_back({0, distinct[c]});
        for (std::size_t c = b; c < distinct.size(); ++c) options.push_back({1, distinct[c]});
        std::vector<Process> chosen{{0, distinct[a]}, {1, distinct[b]}};
        best = std::max(best, largest(passes, start, options, 0, chosen, cap));
      }
    }
  }
  return best;
}

}  // namespace

PlainType::PlainType(const Spec& spec) {
  Evaluator evaluator(spec);
  for (std::size_t operation = 0; operation < spec.operations.size(); ++operation) {
    for (const auto& arguments : all_values(spec.operations[operation].arguments)) {
      if (evaluator.allowed({operation, arguments})) calls.push_back({operation, arguments});
    }
  }
  std::map<State, int> state_numbers;
  const auto meet = [&](const State& state) {
    if (!state_numbers.contains(state)) states.push_back(state);
    return number(state_numbers, state);
  };
  for (const State& state : all_values(spec.state)) {
    if (evaluator.initial(state)) meet(state);
  }
  std::map<Response, int> response_numbers;
  next.resize(calls.size());
  response.resize(calls.size());
  while (whole.size() < states.size()) {
    for (std::size_t c = 0; c < calls.size(); ++c) {
      const Transition transition = evaluator.apply(states[whole.size()], calls[c]);
      next[c].push_back(meet(transition.next));
      response[c].push_back(number(response_numbers, transition.response));
    }
    whole.push_back(static_cast<int>(whole.size()));
  }
  std::map<std::vector<int>, int> read_numbers;
  for (const int state : whole) {
    std::vector<int> returned;
    for (std::size_t c = 0; c < calls.size(); ++c) {
      if (next[c] == whole) returned.push_back(response[c][state]);
    }
    read.push_back(number(read_numbers, returned));
  }
}

bool is_witness(const PlainType& type, const std::vector<int>& seen, int start,
                const std::vector<Process>& processes) {
  return !Executions{type, seen, processes}.collide(start, -1);
}

bool is_witness(const PlainType& type, const std::vector<int>& seen, const Witness& witness) {
  const auto start = std::ranges::find(type.states, witness.start);
  if (start == type.states.end()) return false;
  std::vector<Process> processes;
  std::set<Team> teams;
  for (const Group& group : witness.groups) {
    const auto call = std::ranges::find(type.calls, group.call);
    if (call == type.calls.end()) return false;
    processes.insert(processes.end(), group.count,
                     {static_cast<int>(group.team), static_cast<int>(call - type.calls.begin())});
    teams.insert(group.team);
  }
  const auto number = static_cast<int>(start - type.states.begin());
  return teams.size() == 2 &&
         (is_recording(witness.condition) ? records(type, seen, number, processes)
                                          : is_witness(type, seen, number, processes));
}

Count discerning(const PlainType& type, const std::vector<int>& seen, Count cap) {
  return largest(
      type, [&](int start, const auto& chosen) { return is_witness(type, seen, start, chosen); },
      cap);
}

Count recording(const PlainType& type, const std::vector<int>& seen, Count cap) {
  return largest(
      type, [&](int start, const auto& chosen) { return records(type, seen, start, chosen); }, cap);
}

std::vector<std::vector<Count>> budgets(const PlainType& type, Count cap) {
  std::vector<std::vector<Count>> budget(type.states.size(),
                                         std::vector<Count>(type.states.size()));
  for (std::vector<std::vector<Count>> before; before != budget;) {
    before = budget;
    for (const int s : type.whole) {
      for (const int t : type.whole) {
        for (std::size_t c = 0; c < type.calls.size(); ++c) {
          const Count drawn = budget[type.next[c][s]][type.next[c][t]] +
                              (type.response[c][s] != type.response[c][t] ? 1 : 0);
          budget[s][t] = std::min(cap, std::max(budget[s][t], drawn));
        }
      }
    }
  }
  return budget;
}

Count within_budget(const PlainType& type, Count cap) {
  const auto budget = budgets(type, cap);
  const auto passes = [&](int start, const std::vector<Process>& chosen) {
    const Ends ends = ends_of(type, start, chosen);
    for (const auto& [s, one] : ends[0]) {
      for (const auto& [t, other] : ends[1]) {
        Count unaware = 0;
        for (std::size_t p = 0; p < chosen.size(); ++p) unaware += one[p] == other[p] ? 1 : 0;
        if (unaware > budget[s][t]) return false;
      }
    }
    return true;
  };
  return largest(type, passes, cap);
}

}  // namespace cnum::test
