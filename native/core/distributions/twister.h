#pragma once

#include <cstdint>

#include "core/distributions/normal.h"
#include "core/runtime/views.h"

namespace eigenstat::core::distributions {

/// Matsumoto and Nishimura's MT19937, drawn from as R draws from it. The caller keeps the state between calls: the
/// position, and then the words.
class Twister {
 public:
  static constexpr int kWords = 624;

  explicit Twister(IndexView state) : state_(state) {
    expectSize(state, kWords + 1);
    words_ = reinterpret_cast<std::uint32_t*>(state.data + 1);
    position_ = std::min<std::uint32_t>(state[0], kWords);
  }
  Twister(const Twister&) = delete;
  ~Twister() { state_[0] = static_cast<std::int32_t>(position_); }

  void seed(std::uint32_t value) {
    // The first 50 rounds scramble the seed, and the 51st is skipped, since its slot holds the position.
    for (int i = -51; i < kWords; ++i) {
      value = 69069 * value + 1;
      if (i >= 0) words_[i] = value;
    }
    position_ = kWords;
  }

  /// False for a state that would give one value for ever, which no seed leads to.
  bool isAlive() const {
    return std::any_of(words_ + 1, words_ + kWords, [](std::uint32_t word) { return word != 0; });
  }

  /// Inside (0, 1), with 32 bits.
  double uniform() {
    const std::uint32_t word = next();
    return word == 0 ? 0.5 / 4294967295.0 : word * 0x1p-32;
  }

  /// Inside (0, 1), with 52 bits.
  double fineUniform() {
    const double leading = next() >> 6;
    return (leading * 0x1p26 + (next() >> 6) + 0.5) * 0x1p-52;
  }

  double normal() {
    const double leading = std::floor(0x1p27 * uniform());
    return normalQuantile({(leading + uniform()) * 0x1p-27, true, false});
  }

  /// From 0 to count − 1, by rejection from 16 bits of each word. `bits` is ⌈log₂ count⌉.
  Index below(Index count, int bits) {
    for (;;) {
      std::uint64_t value = 0;
      for (int taken = 0; taken <= bits; taken += 16) value = value << 16 | next() >> 16;
      value &= (std::uint64_t{1} << bits) - 1;
      if (value < static_cast<std::uint64_t>(count)) return static_cast<Index>(value);
    }
  }

 private:
  std::uint32_t next() {
    if (position_ == kWords) twist();
    std::uint32_t y = words_[position_++];
    y ^= y >> 11;
    y ^= (y << 7) & 0x9d2c5680;
    y ^= (y << 15) & 0xefc60000;
    return y ^ (y >> 18);
  }

  void twist() {
    constexpr int kShift = 397;
    const auto mix = [this](int i, int following, int shifted) {
      const std::uint32_t y = (words_[i] & 0x80000000) | (words_[following] & 0x7fffffff);
      words_[i] = words_[shifted] ^ (y >> 1) ^ ((0 - (y & 1)) & 0x9908b0df);
    };
    for (int i = 0; i < kWords - kShift; ++i) mix(i, i + 1, i + kShift);
    for (int i = kWords - kShift; i < kWords - 1; ++i) mix(i, i + 1, i + kShift - kWords);
    mix(kWords - 1, 0, kShift - 1);
    position_ = 0;
  }

  IndexView state_;
  std::uint32_t* words_;
  std::uint32_t position_;
};

}  // namespace eigenstat::core::distributions
