// After Saad, "ILUT: a dual threshold incomplete LU factorization" (1994), by columns. Eigen 3.4.0's IncompleteLUT
// takes quadratic time over a dense row.
#include <memory>
#include <queue>

#include "core/sparse/ordering.h"
#include "core/sparse/preconditioners.h"
#include "core/sparse/rearrange.h"
#include "core/sparse/scaling.h"
#include "core/sparse/triangular.h"

namespace eigenstat::core::sparse {
namespace {

constexpr Index kFill = 10;
/// The drop tolerance, and the replacement for a negligible pivot. Both assume an equilibrated matrix.
constexpr double kNegligible = 1e-8;
constexpr double kMinPivot = 1e-4;

struct Entry {
  Index row;
  double value;
};

/// Workspace for column j while the earlier columns are eliminated from it.
class Column {
 public:
  explicit Column(Index size) : values_(size), seenIn_(size, -1) {}

  /// Splits column j of a into its entries of U and, not yet divided, of L. Gives its pivot.
  double eliminate(const Compressed& a, Index j, const Compressed& lower) {
    j_ = j;
    above.clear();
    below.clear();
    add(j, 0);
    forEntries(a, j, [&](Index i, double value) { add(i, value); });
    while (!pending_.empty()) {
      const Index k = pending_.top();
      pending_.pop();
      const double factor = values_[k];
      if (!(std::abs(factor) > kNegligible)) continue;
      above.push_back({k, factor});
      forEntries(lower, k, [&](Index i, double value) { add(i, -value * factor); });
    }
    for (Entry& entry : below) entry.value = values_[entry.row];
    const auto isNegligible = [](const Entry& entry) { return !(std::abs(entry.value) > kNegligible); };
    below.erase(std::remove_if(below.begin(), below.end(), isNegligible), below.end());
    return values_[j];
  }

  std::vector<Entry> above;
  std::vector<Entry> below;

 private:
  void add(Index i, double value) {
    if (std::exchange(seenIn_[i], static_cast<Int>(j_)) != j_) {
      values_[i] = 0;
      if (i < j_) pending_.push(i);
      if (i > j_) below.push_back({i, 0});
    }
    values_[i] += value;
  }

  Index j_ = 0;
  Vector values_;
  Indices seenIn_;
  std::priority_queue<Index, std::vector<Index>, std::greater<>> pending_;
};

void appendLargest(std::vector<Entry>& entries, Index count, double divisor, Builder& factor) {
  if (count < sizeOf(entries)) {
    std::nth_element(entries.begin(), entries.begin() + count, entries.end(),
                     [](const Entry& x, const Entry& y) { return std::abs(x.value) > std::abs(y.value); });
    entries.resize(count);
  }
  for (const Entry& entry : entries) factor.add(entry.row, entry.value / divisor);
  factor.endColumn();
}

struct Factors {
  Factors(const Compressed& given, const Context& context) : order(symmetricOrder(symmetricPattern(given), context)) {
    Scaled scaled = equilibrate(permute(given, order, order, context), Scaling::RowsFirst);
    const Compressed& a = scaled.matrix;
    Builder lowerSoFar(a.rows, a.cols, sizeOf(a.values));
    Builder upperSoFar(a.rows, a.cols, sizeOf(a.values));
    Column column(a.cols);
    const Index share = kFill * sizeOf(a.values) / (2 * a.cols) + 1;
    for (Index j = 0; j < a.cols; ++j) {
      context.checkpoint();
      const double pivot = column.eliminate(a, j, lowerSoFar.soFar());
      pivots.push_back(std::abs(pivot) > kNegligible ? pivot : kMinPivot);
      const Index kept = std::max<Index>(share, a.starts[j + 1] - a.starts[j]);
      appendLargest(column.above, kept, 1, upperSoFar);
      appendLargest(column.below, kept, pivots.back(), lowerSoFar);
    }
    lower = lowerSoFar.finish();
    upper = upperSoFar.finish();
    rowExponents = std::move(scaled.rowExponents);
    colExponents = std::move(scaled.colExponents);
    spare.resize(a.cols);
  }

  void solve(ConstVectorView from, VectorView to) {
    for (Index k = 0; k < to.size; ++k) spare[k] = timesPower(from[order[k]], rowExponents[k]);
    TriangularView{lower, Triangle::Lower, {}}.solve(spare);
    TriangularView{upper, Triangle::Upper, pivots}.solve(spare);
    for (Index k = 0; k < to.size; ++k) to[order[k]] = timesPower(spare[k], colExponents[k]);
  }

  const Indices order;
  Indices rowExponents;
  Indices colExponents;
  Compressed lower;
  Compressed upper;
  Vector pivots;
  Vector spare;
};

}  // namespace

Preconditioner incompleteLu(const Compressed& a, const Context& context) {
  const auto factors = std::make_shared<Factors>(a, context);
  return {{}, [factors](ConstVectorView from, VectorView to) { factors->solve(from, to); }};
}

}  // namespace eigenstat::core::sparse
