#include <algorithm>

#include "solver/report/protocol/protocol.hpp"

namespace cnum {

std::vector<Match> tournament(const Witness& witness) {
  if (witness.size() > 4096)
    throw TooLarge("a protocol is printed for at most 4096 processes; ask for fewer with -n");
  std::vector<Match> matches;
  // The first process and the size of each set that has yet to agree.
  for (std::vector<std::pair<Count, Count>> sets{{0, witness.size()}}; !sets.empty();) {
    const auto [first, size] = sets.back();
    sets.pop_back();
    if (size < 2) continue;
    const Witness smaller = witness.shrunk_to(size);
    const Count team_a = smaller.size(Team::A);
    std::array<Count, 2> next{first, first + team_a};
    Match& match = matches.emplace_back();
    auto original = witness.groups.begin();
    for (const Group& group : smaller.groups) {
      original = std::find_if(original, witness.groups.end(), [&](const Group& kept) {
        return kept.team == group.team && kept.call == group.call && kept.plan == group.plan;
      });
      Count& process = next.at(side_of(group.team));
      match.push_back(
          {process, group.count, static_cast<std::size_t>(original++ - witness.groups.begin())});
      process += group.count;
    }
    sets.insert(sets.end(), {{first, team_a}, {first + team_a, size - team_a}});
  }
  std::ranges::reverse(matches);
  return matches;
}

}  // namespace cnum
