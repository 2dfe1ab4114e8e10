#include "solver/report/stats.hpp"

#include <fmt/format.h>

namespace cnum {

std::string stats_text(const std::vector<Timing>& timings) {
  double total = 0;
  for (const Timing& timing : timings) total += timing.seconds;
  std::string text = fmt::format("{:<10} {:>9} {:>6} {:>6}", "part", "seconds", "share", "turns");
  for (const Timing& timing : timings) {
    text += fmt::format("\n{:<10} {:>9.3f} {:>5.0f}% {:>6}", timing.part, timing.seconds,
                        total > 0 ? 100 * timing.seconds / total : 0, timing.turns);
  }
  return text + fmt::format("\n{:<10} {:>9.3f}", "in all", total);
}

}  // namespace cnum
