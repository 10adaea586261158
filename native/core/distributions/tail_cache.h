#pragma once

#include <vector>

#include "core/distributions/probability.h"

namespace eigenstat::core::distributions {

/// A cache of tail probabilities, since a long vector of counts has few distinct values, and quantile searches revisit
/// them. Each thread needs its own.
class TailCache {
 public:
  /// `compute()` gives the tail at the whole number k ≥ 0.
  template <class Compute>
  Tail at(double k, const Compute& compute) {
    if (++calls_ < kCallsBeforeRemembering || !(k >= 0 && k < 0x1p53)) return compute();
    if (slots_.empty()) slots_.resize(kSlots);
    Slot& slot = slots_[static_cast<std::size_t>(k) % kSlots];
    if (slot.k != k) slot = {k, compute()};
    return slot.tail;
  }

 private:
  static constexpr std::size_t kSlots = 1024;
  static constexpr std::size_t kCallsBeforeRemembering = 32;

  struct Slot {
    double k = -1;
    Tail tail{};
  };

  std::size_t calls_ = 0;
  std::vector<Slot> slots_;
};

}  // namespace eigenstat::core::distributions
