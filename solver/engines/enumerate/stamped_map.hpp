// A hash map for inner loops: it is emptied in constant time and keeps its memory.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "objects/integer.hpp"

namespace cnum::enumerate {

class StampedMap {
 public:
  using Key = std::array<std::uint32_t, 3>;

  void clear() {
    ++stamp_;
    size_ = 0;
  }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] const std::uint32_t* find(const Key& key) const {
    const Slot& slot = slots_[position(key)];
    return slot.stamp == stamp_ ? &slot.value : nullptr;
  }

  // Returns the key's value, which is `value` if the key is new.
  std::uint32_t insert(const Key& key, std::uint32_t value) {
    if (2 * size_ >= slots_.size()) grow();
    Slot& slot = slots_[position(key)];
    if (slot.stamp != stamp_) {
      slot = {key, value, stamp_};
      ++size_;
    }
    return slot.value;
  }

 private:
  struct Slot {
    Key key{};
    std::uint32_t value = 0;
    std::uint64_t stamp = 0;
  };

  [[nodiscard]] std::size_t position(const Key& key) const {
    const auto holds_other = [&](const Slot& slot) {
      return slot.stamp == stamp_ &&
             (slot.key[0] != key[0] || slot.key[1] != key[1] || slot.key[2] != key[2]);
    };
    std::size_t at = mix_hash(mix_hash(0, std::size_t{key[0]} << 32 | key[1]), key[2]);
    while (holds_other(slots_[at & (slots_.size() - 1)])) ++at;
    return at & (slots_.size() - 1);
  }

  void grow() {
    std::vector<Slot> old(2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.stamp == stamp_) slots_[position(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(256);
  std::uint64_t stamp_ = 1;
  std::size_t size_ = 0;
};

}  // namespace cnum::enumerate
