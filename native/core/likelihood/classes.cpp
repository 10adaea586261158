#include "core/likelihood/classes.h"

namespace eigenstat::core {
namespace {

constexpr Index kRowsPerCheckpoint = 1 << 16;

/// The number of the sorted `values` below x. The search is branchless, since classes come in random order.
Index countBelow(ConstVectorView values, double x) {
  Index first = 0;
  for (Index size = values.size; size > 1; size -= size / 2) first += values[first + size / 2 - 1] < x ? size / 2 : 0;
  return first + (values.size > 0 && values[first] < x);
}

}  // namespace

void ClassRows::validate(Index rows, Index classes) const {
  expect(classes >= 2, "at least two classes");
  expectColumnMajor(y, rows, hasCounts() ? classes : 1);
  if (weights) expectSize(*weights, rows);
  if (offset) expectColumnMajor(*offset, rows, offset->cols == 1 ? 1 : classes);
  if (hasCounts()) return;
  const auto limit = static_cast<double>(classes);
  bool areKnown = true;
  for (const double code : y.col(0)) areKnown &= (code >= 0) & (code < limit);
  expect(areKnown, "a known class in each row");
}

ClassFacts codeClasses(VectorView y, std::optional<ConstVectorView> weights, VectorView values, VectorView totals,
                       const Context& context) {
  if (weights) expectSize(*weights, y.size);
  expectSize(totals, values.size);
  Vector known;
  Vector sums;
  Index observations = 0;
  for (Index i = 0; i < y.size; ++i) {
    if (i % kRowsPerCheckpoint == 0) context.quiet().checkpoint();
    const Index place = countBelow(known, y[i]);
    if (place == static_cast<Index>(known.size()) || known[place] != y[i]) {
      if (static_cast<Index>(known.size()) == values.size) return {-1, 0, -1};
      known.insert(known.begin() + place, y[i]);
      sums.insert(sums.begin() + place, 0);
    }
    const double weight = weights ? (*weights)[i] : 1;
    sums[place] += weight;
    observations += weight > 0;
  }
  Vector codes(known.size() + 1);
  double next = 0;
  for (std::size_t k = 0; k < known.size(); ++k) codes[k] = sums[k] > 0 ? next++ : 0;
  context.quiet().parallelRanges(y.size, kRowsPerCheckpoint, [&](Index first, Index count) {
    for (double& value : y.segment(first, count)) value = codes[countBelow(known, value)];
  });
  std::copy(known.begin(), known.end(), values.begin());
  std::copy(sums.begin(), sums.end(), totals.begin());
  return {static_cast<Index>(known.size()), observations, -1};
}

ClassFacts totalCounts(ConstMatrixView counts, std::optional<ConstVectorView> weights, VectorView totals,
                       VectorView rowWeights, const Context& context) {
  expectShape(counts, rowWeights.size, totals.size);
  if (weights) expectSize(*weights, counts.rows);
  std::fill(rowWeights.begin(), rowWeights.end(), 0.0);
  for (Index k = 0; k < counts.cols; ++k) {
    context.quiet().checkpoint();
    double total = 0;
    for (Index i = 0; i < counts.rows; ++i) {
      if (counts(i, k) < 0) return {counts.cols, 0, k * counts.rows + i};
      const double count = counts(i, k) * (weights ? (*weights)[i] : 1);
      rowWeights[i] += count;
      total += count;
    }
    totals[k] = total;
  }
  return {counts.cols, std::count_if(rowWeights.begin(), rowWeights.end(), [](double sum) { return sum > 0; }), -1};
}

}  // namespace eigenstat::core
