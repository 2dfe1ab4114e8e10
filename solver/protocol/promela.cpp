// The object is a table of the steps that the witness's executions take, with states and responses
// numbered. Users' names appear in comments only.
#include <fmt/core.h>

#include "solver/protocol/protocol.hpp"
#include "solver/protocol/views.hpp"

namespace cnum {
namespace {

constexpr std::size_t kMaxConfigurations = 20'000;
constexpr Count kMaxProcesses = 64;

constexpr const char* kProcess = R"(
/* Before each step on shared memory, a process may stop for ever. */
inline may_stop() {
  if
  :: goto stopped
  :: skip
  fi
}

active [N] proctype process() {
  byte value, match, team, role, r, equal;
  short rounds;
  int response, got, seen[SLOTS];
  bool changed;

  atomic { select(value : 1 .. N); proposed[value] = true; }
  do
  :: match == MATCHES -> break
  :: else ->
     seat();
     if
     :: team == NOBODY -> skip
     :: else ->
        may_stop();
        proposal[2 * match + team] = value;
        may_stop();
        apply();
        do
        :: READS == 0 || equal == ROUNDS -> break
        :: else ->
           may_stop();
           read();
           d_step {
             changed = changed || seen[r] != got; seen[r] = got; got = 0; r++;
             if
             :: r == READS -> equal = (changed -> 1 : equal + 1); changed = false; r = 0; rounds++
             :: else -> skip
             fi;
             assert(rounds <= 2 * N * N);  /* wait-freedom: each update spoils at most two rounds */
           }
        od;
        first();
        may_stop();
        d_step {
          value = proposal[2 * match + team];
          response = 0; equal = 0; rounds = 0;
          for (r : 0 .. SLOTS - 1) { seen[r] = 0 }
          r = 0;
        }
     fi;
     match++
  od;
  atomic {
    assert(value != 0 && proposed[value]);     /* validity */
    assert(decided == 0 || decided == value);  /* agreement */
    decided = value;
  }
stopped:
  d_step {
    value = 0; match = 0; team = 0; role = 0; equal = 0; rounds = 0; response = 0; changed = false;
    for (r : 0 .. SLOTS - 1) { seen[r] = 0 }
    r = 0;
  }
}
)";

// SPIN runs the C preprocessor first, so the text must not end the comment or the line.
std::string comment(const std::string& text) {
  std::string safe;
  for (const char c : text) {
    if (!safe.empty() && ((c == '/' && safe.back() == '*') || (c == '*' && safe.back() == '/')))
      safe += ' ';
    safe += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  }
  return "/* " + safe + " */";
}

std::string table(const std::string& about, const char* name, const std::string& options,
                  const char* otherwise) {
  return fmt::format(
      "\n/* {} */\ninline {}() {{\n  atomic {{\n    if\n{}    :: else -> {}\n    fi\n  }}\n}}\n",
      about, name, options, otherwise);
}

class Writer {
 public:
  Writer(const Spec& spec, const Witness& witness, const Limits& limits)
      : spec_(spec),
        witness_(witness),
        views_(list_views(spec, witness, limits, kMaxConfigurations)) {
    states_[witness.start] = 0;
    for (const auto& entry : views_.reads) states_.try_emplace(entry.first, states_.size());
  }

  std::string write() {
    const std::size_t reads = witness_.sight->size();
    std::string text = comment(fmt::format("Wait-free consensus for {} processes from {}.",
                                           witness_.size(), spec_.title()));
    text += fmt::format(R"(
/* Check it with: spin -search FILE */

#define N {}
#define MATCHES (N - 1)
#define READS {}
#define SLOTS {}
#define ROUNDS {}  /* equal rounds of reads in a row that make a snapshot */
#define A 0
#define B 1
#define NOBODY 2

int object[MATCHES];         /* each begins in state 0 */
byte proposal[2 * MATCHES];  /* a register for each team of each match */
bool proposed[N + 1];        /* these two serve the assertions only */
byte decided;

)",
                        witness_.size(), reads, std::max<std::size_t>(reads, 1),
                        rounds_for_snapshot(witness_));
    std::vector<std::string> legend(states_.size());
    for (const auto& [state, number] : states_)
      legend[number] = comment(fmt::format("state {}: {}", number, spec_.text(state))) + "\n";
    for (std::size_t role = 0; role < witness_.groups.size(); ++role)
      legend.push_back(
          comment(fmt::format("role {}: {}", role, spec_.text(witness_.groups[role].call))) + "\n");
    text += join(legend, "");
    text += table("The team and the role of this process in this match.", "seat", seats(),
                  "team = NOBODY");
    text += table("The call of the role.", "apply", steps(), "assert(false)");
    text += table("Read number r.", "read", readings(), "assert(false)");
    text += table("Which team went first.", "first", rule(), "team = A");
    return text + kProcess;
  }

 private:
  std::size_t number(const Response& response) {
    return responses_.try_emplace(response, responses_.size()).first->second;
  }

  std::string seats() {
    std::string options;
    const std::vector<Match> matches = tournament(witness_);
    for (std::size_t m = 0; m < matches.size(); ++m) {
      for (const auto& [first, count, group] : matches[m]) {
        options += fmt::format(
            "    :: match == {} && _pid >= {} && _pid <= {} -> team = {}; role = {}\n", m, first,
            first + count - 1, witness_.groups[group].team == Team::A ? 'A' : 'B', group);
      }
    }
    return options;
  }

  std::string steps() {
    std::string options;
    for (const auto& [from, step] : views_.steps) {
      options += fmt::format(
          "    :: role == {} && object[match] == {} -> object[match] = {}; response = {}\n",
          from.second, states_.at(from.first), states_.at(step.next), number(step.response));
    }
    return options;
  }

  std::string readings() {
    std::string options;
    for (const auto& [state, responses] : views_.reads) {
      for (std::size_t r = 0; r < responses.size(); ++r)
        options += fmt::format("    :: r == {} && object[match] == {} -> got = {}\n", r,
                               states_.at(state), number(responses[r]));
    }
    return options.empty() ? "    :: READS > 0 -> skip\n" : options;
  }

  std::string rule() {
    std::string options;
    for (std::size_t role = 0; role < views_.first.size(); ++role) {
      for (const auto& [view, team] : views_.first[role]) {
        if (team == Team::A) continue;
        options += fmt::format("    :: role == {} && response == {}", role, number(view.response));
        for (std::size_t r = 0; r < view.reads.size(); ++r)
          options += fmt::format(" && seen[{}] == {}", r, number(view.reads[r]));
        options += " -> team = B\n";
      }
    }
    return options.empty() ? "    :: N == 0 -> skip\n" : options;
  }

  const Spec& spec_;
  const Witness& witness_;
  Views views_;
  std::map<State, std::size_t> states_;
  std::map<Response, std::size_t> responses_;
};

}  // namespace

std::string promela(const Spec& spec, const Witness& witness, const Limits& limits) {
  if (witness.size() > kMaxProcesses || witness.sight->size() > 250)
    throw TooLarge("a model has at most 64 processes and 250 reads");
  return Writer(spec, witness, limits).write();
}

}  // namespace cnum
