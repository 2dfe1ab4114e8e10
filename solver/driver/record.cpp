#include "solver/driver/record.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

#include "solver/engines/enumerate/outcomes.hpp"
#include "solver/engines/enumerate/symmetry.hpp"
#include "solver/verify/upper/board.hpp"

namespace cnum::proof {
namespace {

constexpr Effort kEffort = 60'000'000;
constexpr std::size_t kMaxNumbers = 4'000'000;  // in a log

std::vector<std::uint8_t> silence(const Model& model) {
  std::vector<std::uint8_t> silent;
  for (Id call = 0; call < model.calls(); ++call) silent.push_back(model.silent(call) ? 1 : 0);
  return silent;
}

// Lets the engine's collision finders run on a model.
class ModelMachine final : public enumerate::Machine {
 public:
  explicit ModelMachine(Model& model) : Machine(silence(model)), model_(model) {
    reach(static_cast<Id>(model.starts() - 1));
  }

 private:
  void reach(Id state) {
    while (states() <= state) add_state(static_cast<Id>(states()));
  }
  StateId learn(StateId state, enumerate::CallId call) override {
    const Id next = model_.next(state, call);
    reach(next);
    return record(state, call, next, model_.response(state, call));
  }

  Model& model_;
};

std::vector<Symmetry> find_symmetries(const Spec& spec, const StateModel& model, Meter& meter) {
  const Table table(spec, meter);
  Partition whole(table.space.size());
  std::iota(whole.begin(), whole.end(), 0);
  std::vector<Id> numbers;
  for (const StateId state : whole) numbers.push_back(model.number(table.space.state(state)));
  std::vector<Symmetry> symmetries;
  for (const enumerate::Symmetry& found : enumerate::find_symmetries(spec, table, whole, meter)) {
    Permutation states(numbers.size());
    for (const StateId state : whole) states[numbers[state]] = numbers[found.states[state]];
    if (auto calls = model.on_calls(states)) symmetries.push_back({states, std::move(*calls)});
  }
  return symmetries;
}

class Recorder {
 public:
  Recorder(Model& model, const Partition& read, const Refutation& refutation, Meter& meter)
      : model_(model),
        refutation_(refutation),
        meter_(meter),
        machine_(model),
        executions_(machine_),
        outcomes_(machine_, refutation.condition, read) {}

  Log run(const std::vector<Symmetry>& symmetries) {
    std::vector<const Id*> on_states;
    for (const Symmetry& symmetry : symmetries) {
      log_.symmetries.push_back(symmetry.states);
      on_states.push_back(symmetry.states.data());
      spend(symmetry.states.size());
    }
    const std::vector<Id> least = enumerate::orbits(model_.starts(), on_states);
    for (start_ = 0; start_ < least.size(); ++start_) {
      if (least[start_] != start_) continue;
      Board board(model_, symmetries, refutation_.condition, refutation_.processes, start_, meter_);
      exhaust(board);
    }
    return std::move(log_);
  }

 private:
  void exhaust(Board& board) {
    for (Id team = 0; team < 2 && !board.hopeless(); ++team) {
      if (board.size(1 - team) > 0) strike_collisions(board, team);
    }
    while (!board.hopeless()) {
      if (board.choice().size() >= refutation_.processes)
        throw std::logic_error("a second search found a witness that the first refuted");
      Id team = board.size(0) <= board.size(1) ? 0 : 1;
      if (board.candidates(team).empty()) team = 1 - team;
      const Member member{team, board.candidates(team).front()};
      write({Move::Form::Branch, team, member.call});
      board.branch(member);
      exhaust(board);
    }
    write({});
    board.close();
  }

  void strike_collisions(Board& board, Id team) {
    std::vector<enumerate::Member> choice;
    for (const Member& member : board.choice()) choice.push_back({member.call, member.team});
    choice.push_back({0, team});
    std::vector<bool> passed(model_.calls());
    for (const Id call : std::vector(board.candidates(team))) {
      if (passed[call] || !std::ranges::binary_search(board.candidates(team), call)) continue;
      choice.back().call = call;
      const std::optional<Pattern> pattern = collision(choice);
      if (!pattern) {
        board.mark_orbit(call, passed);
        continue;
      }
      const auto [entry, added] = pattern_numbers_.try_emplace(*pattern, log_.patterns.size());
      if (added) {
        log_.patterns.push_back(*pattern);
        spend((*pattern)[0].size() + (*pattern)[1].size());
      }
      write({Move::Form::Strike, team, entry->second});
      board.strike(team, *pattern);
    }
  }

  std::optional<Pattern> collision(const std::vector<enumerate::Member>& choice) {
    if (refutation_.condition == Condition::Discerning) {
      const bool collides = executions_.collide(start_, choice, meter_);
      meter_.charge(15 * executions_.size());
      if (!collides) return std::nullopt;
      // With no responses, any two executions that it traces share a view.
      if (std::ranges::all_of(choice, [&](const enumerate::Member& member) {
            return model_.silent(member.call);
          })) {
        Pattern pattern;
        executions_.trace(choice, pattern);
        return pattern;
      }
    }
    return outcomes_.collision(start_, choice, refutation_.processes, meter_);
  }

  void write(Move move) {
    spend(1);
    log_.starts[start_].push_back(move);
  }

  void spend(std::size_t numbers) {
    numbers_ += numbers;
    if (numbers_ > kMaxNumbers) throw TooLarge("its log would be too large");
  }

  Model& model_;
  const Refutation& refutation_;
  Meter& meter_;
  ModelMachine machine_;
  enumerate::Executions executions_;
  enumerate::Outcomes outcomes_;
  Id start_ = 0;
  Log log_;
  std::map<Pattern, Id> pattern_numbers_;
  std::size_t numbers_ = 0;
};

}  // namespace

Log record(const Spec& spec, const Refutation& refutation, const Limits& limits) {
  Meter meter(limits, kEffort);
  try {
    if (std::get<Enumeration>(refutation.argument).start_free) {
      FunctionModel model(spec, meter, {});
      return Recorder(model, {}, refutation, meter).run({});
    }
    StateModel model(spec, refutation.condition, meter);
    return Recorder(model, model.read(), refutation, meter)
        .run(find_symmetries(spec, model, meter));
  } catch (const OutOfEffort&) {
    throw TooLarge("its log would take too long to write and to replay");
  }
}

}  // namespace cnum::proof
