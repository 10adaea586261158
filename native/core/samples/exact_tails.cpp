#include "core/samples/exact_tails.h"

#include <cmath>
#include <numeric>

namespace eigenstat::core {
namespace {

constexpr Index kMaxValues = 1000;
constexpr Index kMaxPairs = 62500;

/// P(statistic ≤ q) for a symmetric one from 0 to `most`, where lowerHalf(k) gives that for a k up to the middle.
template <class LowerHalf>
double bySymmetry(Index q, Index most, const LowerHalf& lowerHalf) {
  if (q < 0) return 0;
  if (q >= most) return 1;
  return 2 * q <= most ? lowerHalf(q) : 1 - lowerHalf(most - q - 1);
}

}  // namespace

double signedRankTail(Index q, Index n, const Context& context) {
  expect(n >= 0 && n <= kMaxValues, "at most 1000 values");
  return bySymmetry(q, n * (n + 1) / 2, [&](Index last) {
    // The number of sets of ranks with each sum.
    Vector ways(last + 1);
    ways[0] = 1;
    for (Index rank = 1; rank <= n; ++rank) {
      context.checkpoint();
      for (Index k = std::min(last, rank * (rank + 1) / 2); k >= rank; --k) ways[k] += ways[k - rank];
    }
    // An exact 2⁻ⁿ would print 5/32 as 0.1562, where R's rounding of it prints 0.1563.
    const double chance = std::exp(-static_cast<double>(n) * std::log(2.0));
    double tail = 0;
    for (const double count : ways) tail += count * chance;
    return tail;
  });
}

double rankSumTail(Index q, Index m, Index n, const Context& context) {
  expect(m >= 1 && n >= 1 && m <= kMaxPairs / n, "at most 62500 pairs");
  const Index few = std::min(m, n);
  const Index many = std::max(m, n);
  return bySymmetry(q, m * n, [&](Index last) {
    // After step j, ways[i][k] counts the partitions of k into at most i parts of at most j. The product formula for
    // these counts would be faster, but it subtracts, and loses every digit.
    std::vector<Vector> ways(few + 1);
    for (Index i = 0; i <= few; ++i) {
      ways[i].resize(std::min(last, i * many) + 1);
      ways[i][0] = 1;
    }
    for (Index j = 1; j <= many; ++j) {
      context.checkpoint();
      for (Index i = 1; i <= few; ++i) {
        const double* fewer = ways[i - 1].data();
        double* counts = ways[i].data();
        for (Index k = j, end = std::min(last, i * j); k <= end; ++k) counts[k] += fewer[k - j];
      }
    }
    double total = 1;
    for (Index i = 1; i <= few; ++i) total = total * static_cast<double>(many + i) / static_cast<double>(i);
    double tail = 0;
    for (const double count : ways[few]) tail += count / total;
    return tail;
  });
}

double kendallTail(Index q, Index n, const Context& context) {
  expect(n >= 0 && n <= kMaxValues, "at most 1000 rows");
  return bySymmetry(q, n * (n - 1) / 2, [&](Index last) {
    // Row i is concordant with 0 to i − 1 of the earlier rows, each as likely as the others.
    Vector chances(last + 1);
    Vector upTo(last + 1);
    chances[0] = 1;
    for (Index i = 2; i <= n; ++i) {
      context.checkpoint();
      const Index size = std::min(last, i * (i - 1) / 2) + 1;
      std::partial_sum(chances.begin(), chances.begin() + size, upTo.begin());
      for (Index k = 0; k < size; ++k) chances[k] = (upTo[k] - (k >= i ? upTo[k - i] : 0)) / static_cast<double>(i);
    }
    return std::accumulate(chances.begin(), chances.end(), 0.0);
  });
}

}  // namespace eigenstat::core
