#include "solver/engines/lanes/cover.hpp"

#include <algorithm>
#include <random>

namespace cnum::lanes {
namespace {

using Action = Cover::Action;

constexpr Count kMaxCovered = 12;
constexpr std::size_t kMaxColumns = 64;
// The checker must list them too.
constexpr std::size_t kMaxEndings = 40'000;
constexpr Effort kEffortPerCoverQuery = 1'000'000;
constexpr std::size_t kPairsSampled = 128;
constexpr std::size_t kColumnsTried = 1024;

struct Column {
  unsigned start = 0;
  std::vector<Action> actions;  // process 0 is the rival
};

class Columns {
 public:
  Columns(std::vector<const std::vector<Action>*> options, Meter& meter)
      : options_(std::move(options)), meter_(meter) {}

  // Empty if `most` are too few, or the executions too many.
  std::vector<Column> find(std::size_t most) {
    while (list_endings()) {
      const std::vector<ExecutionPair> pairs = sample_meetings();
      if (pairs.empty()) return columns_;
      if (columns_.size() == most || !add_best_column(pairs)) break;
    }
    return {};
  }

 private:
  // Of the executions of one set of processes that one team starts.
  struct Ending {
    std::uint64_t state;  // a bit for each column
    bool rival_first;
    std::uint32_t parent;
    std::uint32_t process;
  };
  static auto key_of(const Ending& ending) { return std::pair(ending.state, ending.rival_first); }

  bool list_endings() {
    const std::size_t processes = options_.size();
    std::uint64_t start = 0;
    std::vector<std::array<std::uint64_t, 2>> images(processes);  // of all zeros, and all ones
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      start |= std::uint64_t{columns_[i].start} << i;
      for (std::size_t p = 0; p < 2 * processes; ++p)
        images[p / 2][p % 2] |= std::uint64_t{(columns_[i].actions[p / 2] >> p % 2 & 1) != 0} << i;
    }
    endings_.assign(1, {start, false, 0, 0});
    std::vector<std::uint32_t> first{0, 1};  // where each set's endings begin
    for (std::uint32_t set = 1; set < 1U << processes; ++set) {
      for (std::uint32_t p = 0; p < processes; ++p) {
        const std::uint32_t before = set & ~(1U << p);
        for (std::uint32_t at = first[before]; before != set && at < first[before + 1]; ++at) {
          const Ending from = endings_[at];
          endings_.push_back({(~from.state & images[p][0]) | (from.state & images[p][1]),
                              before == 0 ? p == 0 : from.rival_first, at, p});
        }
      }
      const auto own = endings_.begin() + first.back();
      meter_.charge(60 * (endings_.size() - first.back()));
      std::ranges::stable_sort(own, endings_.end(), {}, key_of);
      const auto alike = [](const Ending& a, const Ending& b) { return key_of(a) == key_of(b); };
      endings_.erase(std::unique(own, endings_.end(), alike), endings_.end());
      first.push_back(static_cast<std::uint32_t>(endings_.size()));
      if (endings_.size() > kMaxEndings) return false;
    }
    return true;
  }

  // Pairs that different teams start, and that end in one state.
  std::vector<ExecutionPair> sample_meetings() {
    std::vector<std::uint32_t> order;
    for (std::uint32_t at = 1; at < endings_.size(); ++at) order.push_back(at);
    meter_.charge(150 * order.size());
    std::ranges::stable_sort(order, {}, [&](std::uint32_t at) { return key_of(endings_[at]); });
    std::vector<std::array<std::uint32_t, 2>> meetings;
    for (std::size_t begin = 0, middle = 0, end = 0; begin < order.size(); begin = end) {
      const auto same = [&](std::size_t i) {
        return i < order.size() && endings_[order[i]].state == endings_[order[begin]].state;
      };
      for (middle = begin; same(middle) && !endings_[order[middle]].rival_first;) ++middle;
      for (end = middle; same(end);) ++end;
      for (std::size_t i = begin; i < end && begin < middle && middle < end; ++i) {
        meetings.push_back({order[i], order[i < middle ? middle + random_() % (end - middle)
                                                       : begin + random_() % (middle - begin)]});
      }
    }
    std::vector<ExecutionPair> pairs(meetings.empty() ? 0 : kPairsSampled);
    for (ExecutionPair& pair : pairs) {
      const std::array<std::uint32_t, 2>& ends = meetings[random_() % meetings.size()];
      for (std::size_t side = 0; side < 2; ++side) {
        for (std::uint32_t at = ends[side]; at != 0; at = endings_[at].parent)
          pair[side].push_back(endings_[at].process);
        std::ranges::reverse(pair[side]);
      }
    }
    return pairs;
  }

  bool add_best_column(const std::vector<ExecutionPair>& pairs) {
    meter_.charge(2 * kColumnsTried * pairs.size() * options_.size());
    Column best;
    std::ptrdiff_t most = 0;
    for (std::size_t trial = 0; trial < kColumnsTried; ++trial) {
      Column column{static_cast<unsigned>(random_() % 2)};
      for (const std::vector<Action>* options : options_)
        column.actions.push_back((*options)[random_() % options->size()]);
      const auto after = [&](const Execution& execution) {
        unsigned value = column.start;
        for (const std::size_t p : execution) value = column.actions[p] >> value & 1;
        return value;
      };
      const std::ptrdiff_t parted = std::ranges::count_if(
          pairs, [&](const ExecutionPair& pair) { return after(pair[0]) != after(pair[1]); });
      if (parted <= most) continue;
      most = parted;
      best = std::move(column);
    }
    columns_.push_back(std::move(best));
    return most > 0;
  }

  std::vector<const std::vector<Action>*> options_;  // for each process
  Meter& meter_;
  std::mt19937 random_{1};
  std::vector<Column> columns_;
  std::vector<Ending> endings_;
};

}  // namespace

Cover::Cover(smt::Translation& z3, const Lanes& lanes, const LaneCall& call, Effort& effort)
    : z3_(z3), lanes_(lanes), call_(call), actions_(lanes.operations().size()) {
  for (std::size_t operation = 0; operation < actions_.size(); ++operation) {
    for (Action action = 0; action < 4; ++action) {
      smt::Exprs wanted = does(0, action);
      wanted.push_back(z3.guard(call.call.is(operation)));
      if (z3.check(effort, wanted) == smt::Status::Sat) actions_[operation].push_back(action);
    }
  }
}

smt::Exprs Cover::does(std::size_t lane, Action action) const {
  if (action == 0b10) return {call_.keeps[lane]};
  if (action == 0b01) return {call_.flips[lane]};
  return {call_.writes[lane], call_.from_zero[lane][action & 1]};
}

bool Cover::may_find(Count processes) const {
  return processes <= kMaxCovered && next_pair_ < actions_.size() * actions_.size();
}

std::optional<Witness> Cover::attempt(Count processes, const Limits& limits, Effort& effort) {
  std::vector<std::size_t> operations(processes, next_pair_ / actions_.size());
  operations[0] = next_pair_ % actions_.size();
  std::vector<const std::vector<Action>*> options;
  options.reserve(operations.size());
  for (const std::size_t operation : operations) options.push_back(&actions_[operation]);
  const std::size_t width = lanes_.all().size();
  Meter meter(limits, Meter::kUnlimited);
  std::vector<Column> columns;
  if (!options.front()->empty() && !options.back()->empty())
    columns = Columns(options, meter).find(std::min(width, kMaxColumns));
  effort -= meter.spent();

  // The lanes that are left over repeat the last column.
  const auto column = [&](std::size_t lane) -> const Column& {
    return columns[std::min(lane, columns.size() - 1)];
  };
  Witness witness;
  for (std::size_t p = processes; p-- > 0 && !columns.empty();) {
    smt::Exprs wanted{z3_.guard(call_.call.is(operations[p]))};
    for (std::size_t lane = 0; lane < width; ++lane) {
      for (const smt::Expr& part : does(lane, column(lane).actions[p])) wanted.push_back(part);
    }
    Effort left = kEffortPerCoverQuery;
    if (z3_.check(left, wanted) != smt::Status::Sat) break;
    witness.groups.push_back({p == 0 ? Team::B : Team::A, call_.call.read()});
  }
  if (witness.groups.size() < processes) {
    ++next_pair_;
    return std::nullopt;
  }
  std::vector<std::size_t> start;
  while (start.size() < width) start.push_back(column(start.size()).start);
  witness.start = lanes_.state(start);
  return witness;
}

}  // namespace cnum::lanes
