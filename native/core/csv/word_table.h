#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "core/runtime/views.h"

namespace eigenstat::core::csv {

/// A hash table of the texts seen so far. It is reused for one column after another, so it usually stays in cache.
class WordTable {
 public:
  /// Forgets every text. Of those to come, it will remember the first `capacity` distinct ones.
  void reset(Index capacity) {
    // A column is usually like the one before.
    const Index expected = std::min(capacity, 4 * size_ + 4);
    capacity_ = capacity;
    size_ = 0;
    bits_ = 1;
    while (bits_ < kMaxFirstBits && slotCount() < 2 * expected) ++bits_;
    slots_.assign(slotCount(), Slot());
  }

  /// The number under which `text` is remembered, or else `fresh`, which becomes its number. `textOf` gives the text of
  /// an earlier number.
  template <class TextOf>
  std::int32_t numberOf(std::string_view text, std::int32_t fresh, const TextOf& textOf) {
    const Slot wanted{keyOf(text), static_cast<std::int32_t>(text.size()), fresh};
    Index at = homeOf(wanted);
    for (; slots_[at].length >= 0; at = after(at)) {
      const Slot& slot = slots_[at];
      if (slot.key == wanted.key && slot.length == wanted.length && (text.size() <= 8 || textOf(slot.number) == text))
        return slot.number;
    }
    if (size_ == capacity_) return fresh;
    slots_[at] = wanted;
    if (2 * ++size_ > slotCount()) grow();
    return fresh;
  }

 private:
  static constexpr int kMaxFirstBits = 10;
  /// 2⁶⁴ over the golden ratio (Knuth's multiplicative hashing).
  static constexpr std::uint64_t kMultiplier = 0x9e3779b97f4a7c15;

  struct Slot {
    std::uint64_t key = 0;
    /// Negative in an empty slot.
    std::int32_t length = -1;
    std::int32_t number = 0;
  };

  template <class Unsigned>
  static std::uint64_t load(const char* at) {
    Unsigned value;
    std::memcpy(&value, at, sizeof value);
    return value;
  }

  static std::uint64_t mix(std::uint64_t value) { return (value ^ value >> 32) * kMultiplier; }

  /// Holds every byte of a text of up to eight, so that such texts need not be compared. A longer one is hashed.
  static std::uint64_t keyOf(std::string_view text) {
    const char* const at = text.data();
    const std::size_t size = text.size();
    if (size == 0) return 0;
    if (size < 4)
      return load<std::uint8_t>(at) | load<std::uint8_t>(at + size / 2) << 8 | load<std::uint8_t>(at + size - 1) << 16;
    if (size <= 8) return load<std::uint32_t>(at) | load<std::uint32_t>(at + size - 4) << 32;
    std::uint64_t key = 0;
    for (std::size_t i = 0; i + 8 < size; i += 8) key = mix(mix(key ^ load<std::uint64_t>(at + i)));
    return key ^ load<std::uint64_t>(at + size - 8);
  }

  Index slotCount() const { return Index{1} << bits_; }
  Index after(Index at) const { return (at + 1) & (slotCount() - 1); }
  Index homeOf(const Slot& slot) const {
    return static_cast<Index>(mix(mix(slot.key) + static_cast<std::uint64_t>(slot.length)) >> (64 - bits_));
  }

  void grow() {
    const std::vector<Slot> smaller = std::move(slots_);
    bits_ += slotCount() < capacity_ ? 2 : 1;
    slots_.assign(slotCount(), Slot());
    for (const Slot& slot : smaller) {
      if (slot.length < 0) continue;
      Index at = homeOf(slot);
      while (slots_[at].length >= 0) at = after(at);
      slots_[at] = slot;
    }
  }

  /// Open addressing, at most half full.
  std::vector<Slot> slots_;
  int bits_ = 0;
  Index size_ = 0;
  Index capacity_ = 0;
};

}  // namespace eigenstat::core::csv
