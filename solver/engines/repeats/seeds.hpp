// Simple starts and calls from which a large crowd may grow. It needs no Z3.
#pragma once

#include "solver/analysis/nearby.hpp"
#include "solver/engines/engine.hpp"

namespace cnum::repeats {

// Each seed is a witness with a crowd of this size, by listing.
inline constexpr Count kSeedCrowd = 12;

class Seeds {
 public:
  explicit Seeds(const Problem& problem);

  // The next one; nothing if there is none, or `effort` has run out.
  std::optional<Witness> next(Effort& effort);
  [[nodiscard]] bool finished() const { return next_ == starts_.size() * pairs(); }

 private:
  [[nodiscard]] std::size_t pairs() const { return calls_.size() * calls_.size(); }
  bool survives(Witness& seed, Effort& effort) const;

  const Problem& problem_;
  std::vector<Call> calls_;
  std::vector<Nearby> starts_;
  std::size_t step_cost_ = 0;
  std::size_t next_ = 0;  // by the crowd's call, then the start, then the rival's call
};

}  // namespace cnum::repeats
