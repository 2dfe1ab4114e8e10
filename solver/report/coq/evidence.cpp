// Numbers.v, Lower.v and Upper.v: the evidence of an export, which Coq checks and nobody need read.
// Coq's positive numbers begin at 1, so each number here is one more than cnum's.
#include <fmt/format.h>

#include "solver/claims/match.hpp"
#include "solver/report/coq/files.hpp"

namespace cnum::coq {
namespace {

using Items = std::vector<std::string>;

// Coq's parser is recursive, so a longer list is written in parts.
constexpr std::size_t kLongestList = 200;

template <typename Range, typename Write>
Items each_of(const Range& range, Write write) {
  Items items;
  items.reserve(range.size());
  for (const auto& item : range) items.push_back(write(item));
  return items;
}

std::string list_of(const Items& items, const char* between = "; ") {
  return "[" + join(items, between) + "]";
}
std::string positive(Id number) { return std::to_string(number + 1); }
const char* truth(bool value) { return value ? "true" : "false"; }

// Defines `name` as a list of `type`.
std::string long_list(const std::string& name, const char* type, const Items& items) {
  std::string text;
  Items parts;
  for (auto from = items.begin(); from != items.end();) {
    const auto to = from + std::min<std::ptrdiff_t>(items.end() - from, kLongestList);
    parts.push_back(fmt::format("{}_{}", name, parts.size() + 1));
    text += fmt::format("Definition {} : list ({}) :=\n {}.\n", parts.back(), type,
                        list_of({from, to}, ";\n  "));
    from = to;
  }
  return text +
         fmt::format("Definition {} : list ({}) := concat {}.\n\n", name, type, list_of(parts));
}

std::string numbering(const char* type, const std::vector<Names::Name>& names) {
  std::string cases;
  for (Id i = 0; i < names.size(); ++i)
    cases += fmt::format("  | {} => {}\n", names[i].identifier, positive(i));
  return fmt::format(
      "Definition all_{0}s : list {0} :=\n {1}.\n"
      "Definition number_of_{0} (x : {0}) : positive :=\n  match x with\n{2}  end%positive.\n"
      "Lemma {0}s_decode x : nth_error all_{0}s (pred (Pos.to_nat (number_of_{0} x))) = Some x.\n"
      "Proof. destruct x; vm_compute; reflexivity. Qed.\n\n",
      type,
      list_of(each_of(names, [](const Names::Name& name) { return name.identifier; }), ";\n  "),
      cases);
}

// As `checksum` in coq/Computing.v.
std::uint64_t table_checksum(const Subject& subject) {
  const Listing& table = subject.theorem.table;
  std::uint64_t sum = 0;
  const auto add = [&](std::uint64_t value) { sum = (65537 * sum + value) % 2147483647; };
  for (Id call = 0; call < table.calls.size(); ++call) {
    for (std::size_t port = 0; port <= subject.spec.callers.value_or(0); ++port)
      add(port == port_of(subject.spec, table.calls[call]) ? 1 : 0);
    for (Id state = 0; state < table.states.size(); ++state) {
      const auto step = table.rows[call].find(state);
      add(1 + (step == table.rows[call].end() ? state : step->second.next));
      add(1 + (step == table.rows[call].end() ? table.responses.size() : step->second.response));
    }
  }
  return sum;
}

std::string node_text(const Subject& subject, Id number) {
  const Node& node = subject.theorem.plans->nodes[number];
  const Items branches = each_of(node.branches, [&](const auto& branch) {
    return fmt::format(
        "({}, {})", subject.names.responses[branch.first].identifier,
        match(
            branch.second,
            [](Team team) { return std::string(team == Team::A ? "Say A" : "Say B"); },
            [](Id next) { return "Goto " + positive(next); }));
  });
  return fmt::format("({}, Node K {} {} {} {} {})", positive(number),
                     node.team == Team::A ? "A" : "B",
                     port_of(subject.spec, subject.theorem.table.calls[node.call]), node.counted,
                     subject.names.calls[node.call].identifier, list_of(branches));
}

// The checker's theorem, applied to all but the result of its computation.
std::string plans_checker(const Subject& subject) {
  const Plans& plans = *subject.theorem.plans;
  const char* listed = subject.theorem.table.whole ? "(fun _ => true)" : "Table.listed";
  const std::string from =
      fmt::format("{} {}", plans.situations + 2, subject.names.states[plans.start].identifier);
  if (plans.processes() == kInfinite) {
    const std::size_t crowd = plans.groups[0].second == kInfinite ? 0 : 1;
    return fmt::format("check_crowd_sound the_table {} nodes {} {} {}", listed, from,
                       positive(plans.groups[crowd].first),
                       positive(plans.groups[1 - crowd].first));
  }
  Items processes;
  for (const auto& [first, count] : plans.groups) {
    const Call& call = subject.theorem.table.calls[plans.nodes[first].call];
    for (Count i = 0; i < count; ++i)
      processes.push_back(fmt::format(
          "({}%nat, {})", subject.spec.callers ? port_of(subject.spec, call) : processes.size(),
          positive(first)));
  }
  return fmt::format("check_plans_sound the_table {} nodes {} {}\n    {}", listed, processes.size(),
                     from, list_of(processes));
}

std::string entry_text(const game::Standing& standing) {
  using Form = game::Standing::Form;
  if (standing.form == Form::Free) return fmt::format("free {}", standing.kind);
  if (standing.form == Form::Poised)
    return fmt::format("waits {} {}", standing.kind, positive(standing.call));
  return fmt::format("ran {} {} {} {}", standing.kind, truth(standing.form == Form::RanIn1),
                     positive(standing.call), positive(standing.response));
}

std::string move_text(const std::pair<game::Position, game::Move>& entry) {
  constexpr std::array kMoves{"Ask", "Run true", "Run false", "Chase"};
  const auto& [position, move] = entry;
  return fmt::format("at_position {} {} {} ({} {})", positive(position.states[0]),
                     positive(position.states[1]), list_of(each_of(position.standings, entry_text)),
                     kMoves[static_cast<std::size_t>(move.form)], move.process);
}

std::string play_text(const Play& play) {
  const auto run = [](const Play::Run& one) {
    return fmt::format("({}, {})", truth(one.world == 0), one.place);
  };
  return fmt::format("({}, {}, {})", play.firsts[0], play.firsts[1],
                     list_of(each_of(play.runs, run)));
}

std::string wins_text(const Subject& subject) {
  const Wins& wins = *subject.theorem.wins;
  const auto positives = [](const std::vector<Id>& numbers) {
    return list_of(each_of(numbers, positive));
  };
  const auto merged = [&](const std::pair<Id, Id>& call) {
    return fmt::format("({}%nat, {})", call.first, subject.names.calls[call.second].identifier);
  };
  const auto symmetry = [&](const Symmetry& one) {
    return fmt::format("({},\n   {}, {})", positives(one.states), positives(one.calls),
                       truth(one.exchanges_teams));
  };
  const auto filed = [](const auto& plays) {
    return fmt::format("({}, {}%nat)", plays.first,
                       list_of(each_of(plays.second, play_text), ";\n    "));
  };
  return "Local Open Scope positive_scope.\n\n" +
         long_list("its_calls", "nat * Table.call", each_of(wins.merging.calls, merged)) +
         long_list("its_symmetries", "symmetry_text", each_of(wins.symmetries, symmetry)) +
         long_list("its_strategy", "strategy_text", each_of(wins.strategy, move_text)) +
         long_list("its_plays", "positive * list play", each_of(wins.plays, filed)) +
         fmt::format(
             "Definition evidence : refutation K :=\n  Build_refutation K {}%nat {} its_calls\n    "
             "{}\n    its_symmetries its_strategy its_plays.\n\n",
             list_of(each_of(wins.merging.kinds, [](Id kind) { return std::to_string(kind); })),
             truth(wins.merging.one_kind), positives(wins.merging.into));
}

}  // namespace

std::string numbers_file(const Subject& subject) {
  const Names& names = subject.names;
  const std::optional<std::size_t> ports = subject.spec.callers;
  const std::string later =
      !ports ? "Lemma later_alike p c : offered (Nat.min p 0) c = offered p c.\nProof. "
               "reflexivity. Qed.\n\n"
             : fmt::format(R"(Lemma few_ports p c : offered p c = true -> p < {0}.
Proof. intros ->%Nat.eqb_eq. apply Nat.ltb_lt. now destruct c. Qed.

Lemma later_alike p c : offered (Nat.min p {0}) c = offered p c.
Proof. now apply (past_the_ports offered), few_ports. Qed.

)",
                           *ports);
  return "(** Numbers for the names of the table. *)\nFrom Coq Require Import NArith.\nFrom Cnum "
         "Require Import Computing.\nRequire Import Table.\n\n" +
         numbering("state", names.states) + numbering("call", names.calls) +
         numbering("response", names.responses) + later +
         fmt::format(R"(Definition K : type := Build_type state call response effect offered.

Definition the_table : table K :=
  Build_table K (Build_numbering _ _ _ states_decode) (Build_numbering _ _ _ calls_decode)
    (Build_numbering _ _ _ responses_decode) {} later_alike.

Lemma the_table_is_as_it_was_exported : checksum the_table = {}%N.
Proof. vm_compute. reflexivity. Qed.
)",
                     ports.value_or(0), table_checksum(subject));
}

std::string lower_file(const Subject& subject) {
  const Theorem& theorem = subject.theorem;
  const std::string head =
      "(** The lower bound. *)\nFrom Cnum Require Import Plans.\nRequire Import Table Numbers.\n\n";
  if (!theorem.plans)
    return head +
           fmt::format("Lemma bound : solvable K 1.\nProof. exact (one_process K {}). Qed.\n",
                       subject.names.states[0].identifier);
  Items nodes;
  for (Id node = 0; node < theorem.plans->nodes.size(); ++node)
    nodes.push_back(node_text(subject, node));
  const std::string claim = theorem.lower == kInfinite
                                ? "forall n, solvable T n"
                                : fmt::format("solvable T {}", theorem.lower);
  return head +
         "Local Open Scope positive_scope.\nLocal Notation A := true.\nLocal Notation B := "
         "false.\n\n"
         "(** A node has a team, a port, how many are counted there, a call, and what follows each "
         "response. *)\n" +
         long_list("nodes", "positive * node K", nodes) +
         fmt::format(
             "Lemma checked : forall T, extends T K {} -> {}.\nProof.\n  apply ({}).\n  "
             "vm_cast_no_check (eq_refl true).\nQed.\n\nDefinition bound := {}.\n",
             theorem.table.whole ? "(fun _ => true)" : "Table.listed", claim,
             plans_checker(subject),
             theorem.table.whole ? "checked K (extends_itself K _)" : "checked");
}

std::string upper_file(const Subject& subject) {
  const Theorem& theorem = subject.theorem;
  if (theorem.upper == kInfinite) return "(** This export has no upper bound. *)\n";
  const std::string head =
      "(** The upper bound. *)\nFrom Cnum Require Import Refutations.\nRequire Import Table "
      "Numbers.\n\n";
  if (theorem.wins) {
    return head + wins_text(subject) +
           fmt::format(
               "Lemma bound : ~ solvable K {0}.\nProof.\n  apply (check_refutation_sound the_table "
               "{0} evidence).\n  vm_cast_no_check (eq_refl true).\nQed.\n",
               theorem.upper + 1);
  }
  return head +
         fmt::format(
             "Definition bound{0} := too_few_ports {1} {2} (le_n_S _ _ (Nat.le_0_l _)){3}.\n",
             theorem.table.whole ? "" : " T", theorem.table.whole ? "K" : "T", theorem.upper,
             theorem.table.whole ? " few_ports" : "");
}

}  // namespace cnum::coq
