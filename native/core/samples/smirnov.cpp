#include "core/samples/smirnov.h"

#include <limits>

#include "core/stats/sorting.h"

namespace eigenstat::core {
namespace {

constexpr Index kMaxPairs = 100000000;

/// The pooled sample, ascending, is a path from (0, 0) to (m, n): a step in i for a value of x, and in j for one of y.
struct Lattice {
  /// The departure at a point, times m · n, so that it is exact.
  Index gap(Index i, Index j) const {
    const Index above = i * n - j * m;
    return departure == Departure::Above ? above : departure == Departure::Below ? -above : std::abs(above);
  }

  Index m;
  Index n;
  Departure departure;
};

/// The probability that a random path has a gap of at least `reached` at a step where a run of ties ends: Schröer and
/// Trenkler (1995). It sums those paths directly, so that a small probability stays accurate.
double chanceOfGap(const Lattice& lattice, Index reached, const std::vector<bool>& endsRun, const Context& context) {
  // Smaller chances change no result, and would be slow as subnormal numbers.
  constexpr double kNegligible = 1e-305;
  const Index m = lattice.m;
  const Index n = lattice.n;
  // For each i, the probability of reaching that point without yet having had such a gap.
  Vector chances(m + 1);
  chances[0] = 1;
  double tail = 0;
  for (Index steps = 1; steps <= m + n; ++steps) {
    if (steps % 256 == 0) context.checkpoint();
    const double share = 1 / static_cast<double>(m + n - steps + 1);
    const bool counts = endsRun[steps];
    for (Index i = std::min(steps, m); i >= std::max<Index>(0, steps - n); --i) {
      const Index j = steps - i;
      const double byX = i > 0 ? chances[i - 1] * static_cast<double>(m - i + 1) : 0;
      const double chance = (byX + chances[i] * static_cast<double>(n - j + 1)) * share;
      const bool hasGap = counts && lattice.gap(i, j) >= reached;
      if (hasGap) tail += chance;
      chances[i] = hasGap || chance < kNegligible ? 0 : chance;
    }
  }
  return std::min(tail, 1.0);
}

}  // namespace

Smirnov compareDistributions(ConstVectorView x, ConstVectorView y, Departure departure, bool exact,
                             const Context& context) {
  const Vector a = sortedValues(x, context.part(0, 0.4));
  const Vector b = sortedValues(y, context.part(0.4, 0.8));
  const auto m = static_cast<Index>(a.size());
  const auto n = static_cast<Index>(b.size());
  expect(m > 0 && n > 0, "a value in each sample");
  expect(!exact || m <= kMaxPairs / n, "at most 100000000 pairs");
  const Lattice lattice{m, n, departure};
  std::vector<bool> endsRun(exact ? m + n + 1 : 0);
  Index greatest = 0;
  Index runs = 0;
  for (Index i = 0, j = 0; i < m || j < n; ++runs) {
    const double next = j == n || (i < m && a[i] < b[j]) ? a[i] : b[j];
    while (i < m && a[i] == next) ++i;
    while (j < n && b[j] == next) ++j;
    greatest = std::max(greatest, lattice.gap(i, j));
    if (exact) endsRun[i + j] = true;
  }
  return {static_cast<double>(greatest) / static_cast<double>(m * n), runs < m + n,
          exact ? chanceOfGap(lattice, greatest, endsRun, context.quiet()) : std::numeric_limits<double>::quiet_NaN()};
}

}  // namespace eigenstat::core
