#include "core/dense/random.h"

#include <cmath>

#include "core/runtime/mix_bits.h"

namespace eigenstat::core {
namespace {

/// SplitMix64, which can jump straight to any position of its stream.
std::uint64_t splitMix(std::uint64_t state, std::uint64_t position) {
  return mixBits(state + (position + 1) * 0x9e3779b97f4a7c15);
}

}  // namespace

void fillRandom(Index seed, Distribution distribution, VectorView values, const Context& context) {
  const std::uint64_t state = splitMix(static_cast<std::uint64_t>(seed), 0);
  const auto uniform = [state](Index i) { return static_cast<double>(splitMix(state, i) >> 11) * 0x1p-53; };
  context.parallelRanges(values.size, 1 << 14, [&](Index first, Index count) {
    const Index end = first + count;
    if (distribution == Distribution::Uniform) {
      for (Index i = first; i < end; ++i) values[i] = uniform(i);
      return;
    }
    // The Box–Muller transform, which gives two values at a time.
    for (Index i = first; i < end; i += 2) {
      const double radius = std::sqrt(-2 * std::log(1 - uniform(i)));
      const double angle = 2 * M_PI * uniform(i + 1);
      const double sine = std::sin(angle);
      values[i] = radius * std::cos(angle);
      if (i + 1 < end) values[i + 1] = radius * sine;
    }
  });
}

}  // namespace eigenstat::core
