#include "solver/driver/climb.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "solver/driver/solve.hpp"

namespace cnum {

namespace {

// The engine that last made real progress is the likeliest to finish, and gets this many times the
// effort of each other one.
constexpr Effort kLeadersShare = 4;
constexpr Effort kMostCredit = Effort{1} << 50;

}  // namespace

Climb::Climb(Problem problem, LazyTable& table, const std::string& engine, Question question,
             Listener listener)
    : problem_(std::move(problem)),
      table_(table),
      question_(question),
      listener_(std::move(listener)) {
  for (const EngineKind& kind : engine_kinds()) {
    if (engine == "auto" || engine == kind.name) seats_.push_back({&kind});
  }
  if (seats_.empty()) {
    throw InputError("there is no engine " + in_quotes(engine) +
                     did_you_mean(engine, engine_names()));
  }
}

void Climb::narrow(Question known) {
  if (known.lowest <= question_.lowest && known.highest >= question_.highest) return;
  question_ = {std::max(question_.lowest, known.lowest),
               std::min(question_.highest, known.highest)};
  decided_ = decided_ || question_.lowest > question_.highest;
  for (Seat& seat : seats_) {
    if (!seat.retired) seat.gave_up.reset();
  }
}

bool Climb::alive() const {
  return !decided_ && std::ranges::any_of(seats_, [](const Seat& seat) { return !seat.gave_up; });
}

std::vector<std::string> Climb::excuses() const {
  std::vector<std::string> sentences;
  for (const Seat& seat : seats_) {
    if (seat.gave_up && !decided_) {
      sentences.push_back(
          fmt::format("The {} engine stopped: {}.", seat.kind->name, *seat.gave_up));
    }
  }
  return sentences;
}

void Climb::round(Effort effort) {
  for (Seat& seat : seats_) {
    const bool follows = leader_ != nullptr && leader_ != &seat && !leader_->gave_up;
    if (!seat.gave_up)
      seat.credit = std::min(seat.credit + effort / (follows ? kLeadersShare : 1), kMostCredit);
    const auto retire = [&](const char* reason) {
      seat.gave_up = reason;
      seat.retired = true;
      seat.engine.reset();
    };
    try {
      turn(seat);
    } catch (const TooLarge& error) {
      retire(error.what());
    } catch (const std::bad_alloc&) {
      retire("the memory ran out");
    }
  }
}

void Climb::turn(Seat& seat) {
  while (!decided_ && !seat.gave_up && seat.credit > 0) {
    problem_.limits.poll();
    if (!seat.engine) seat.engine = seat.kind->make(problem_, table_);
    Answer answer = seat.engine->advance(question_, seat.credit);
    if (const auto* unknown = std::get_if<Unknown>(&answer)) {
      if (!unknown->resumable) seat.gave_up = unknown->reason;
      return;
    }
    take(seat, std::move(answer));
  }
}

void Climb::take(Seat& seat, Answer answer) {
  const std::string& engine = seat.kind->name;
  if (const auto* refutation = std::get_if<Refutation>(&answer)) {
    if (refutation->processes < 2 || refutation->processes > question_.highest) {
      throw std::logic_error(fmt::format("the {} engine refuted what was not asked", engine));
    }
    listener_.on_refutation(engine, *refutation);
    leader_ = &seat;
    return narrow({2, refutation->processes - 1});
  }
  if (const auto* exhausted = std::get_if<ShardExhausted>(&answer)) {
    listener_.on_shard_exhausted(exhausted->claim);
    decided_ = true;
  } else if (auto* guess = std::get_if<Guess>(&answer)) {
    take(seat, std::move(guess->witness), true);
  } else {
    take(seat, std::get<Witness>(std::move(answer)), false);
  }
}

void Climb::take(Seat& seat, Witness witness, bool guessed) {
  const std::string& engine = seat.kind->name;
  const Count size = witness.size();
  if (size < question_.lowest) {
    throw std::logic_error(fmt::format("the {} engine's witness is too small", engine));
  }
  witness.sight = problem_.sight;
  witness.recording = problem_.condition == Condition::Recording;
  try {
    if (!listener_.on_witness(engine, std::move(witness))) {
      if (guessed) return;
      throw std::logic_error(
          fmt::format("the checker rejected a witness of the {} engine", engine));
    }
  } catch (const TooLarge&) {
    if (guessed) return;
    throw;
  }
  if (size > 2) leader_ = &seat;
  decided_ = size == kInfinite;
  if (!decided_) narrow({size + 1, kInfinite});
}

}  // namespace cnum
