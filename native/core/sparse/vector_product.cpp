#include "core/sparse/vector_product.h"

#include "core/dense/vectors.h"
#include "core/sparse/shifted_run.h"

namespace eigenstat::core::sparse {
namespace {

/// A product with compressed columns scatters into y, so threads could collide. The columns are split into parts that
/// depend on the matrix alone, which keeps the result the same on any number of threads.
constexpr Index kMaxParts = 16;
constexpr Index kFewParts = 4;
constexpr Index kMinPartEntries = 1 << 16;

struct Range {
  bool holds(Index i) const { return static_cast<std::size_t>(i - first) < static_cast<std::size_t>(end - first); }

  Index first;
  Index end;
};

Range partOf(Index total, Index part, Index parts) { return {total * part / parts, total * (part + 1) / parts}; }

/// Estimates the fraction of "stray" entries, whose row is outside the part that matches their column. 1 for no sample.
double strayShare(const SparseView& a, Index parts) {
  constexpr Index kSamples = 31;
  Index inside = 0;
  Index outside = 0;
  for (Index part = 0; part < parts; ++part) {
    const Range rows = partOf(a.rows, part, parts);
    const Range columns = partOf(a.cols, part, parts);
    for (Index sample = 0; sample < kSamples; ++sample) {
      const Index j = columns.first + (columns.end - columns.first) * (2 * sample + 1) / (2 * kSamples);
      forEntries(a, j, [&](Index i, double) { ++(rows.holds(i) ? inside : outside); });
    }
  }
  return inside == 0 ? 1 : static_cast<double>(outside) / static_cast<double>(inside + outside);
}

/// The number of parts, up to `most`, for a matrix so banded that each part can write its own rows; otherwise 0.
Index bandedParts(const SparseView& a, Index most) {
  constexpr double kNegligible = 0.01;
  constexpr double kTolerable = 0.09;
  const double share = strayShare(a, most);
  if (share > kTolerable) return 0;
  // A stray costs many times what another entry does, and a wide band leaves fewer of them in larger parts.
  const bool isWide = share > kNegligible && most > kFewParts && strayShare(a, kFewParts) < share / 2;
  return isWide ? kFewParts : most;
}

struct Stray {
  Index row;
  double product;
};

using Strays = std::vector<Stray>;

/// Adds the products of whole columns, up to the first entry that is invalid or outside `rows`, and returns that
/// entry's column and position. One test covers both cases and the loop has no calls, so its state stays in registers.
[[gnu::noinline]] std::pair<Index, Index> addWhileInside(const SparseView& a, Range rows, Range columns,
                                                         const double* x, double* y) {
  const Int* const starts = a.starts.data;
  const Int* const indices = a.indices.data;
  const double* const values = a.values.data;
  const Index entries = a.values.size;
  Index k = readOnce(starts[columns.first]);
  if (k < 0) return {columns.first, k};
  for (Index j = columns.first; j < columns.end; ++j) {
    const Index end = readOnce(starts[j + 1]);
    if (end < k || end > entries) return {j, k};
    const double factor = x[j];
    for (Index previous = rows.first - 1; k < end; ++k) {
      const Index row = readOnce(indices[k]);
      if (row <= previous || row >= rows.end) return {j, k};
      y[previous = row] += values[k] * factor;
    }
  }
  return {columns.end, k};
}

void addEntries(const SparseView& a, Range rows, Range columns, const double* x, double* y, Strays& strays) {
  while (columns.first < columns.end) {
    const auto [j, stop] = addWhileInside(a, rows, columns, x, y);
    if (j == columns.end) return;
    const double factor = x[j];
    Index skipped = stop - readOnce(a.starts[j]);
    forEntries(a, j, [&](Index i, double value) {
      if (skipped-- > 0) return;
      if (rows.holds(i)) {
        y[i] += value * factor;
      } else {
        strays.push_back({i, value * factor});
      }
    });
    columns.first = j + 1;
  }
}

/// `x` starts at the run's first column. The last diagonal goes first, so that each row gets its products in the order
/// of the columns, as from addEntries.
void addRun(const ShiftedRun& run, Range rows, const double* x, double* y, Strays& strays) {
  for (Index d = run.diagonals() - 1; d >= 0; --d) {
    const Index first = run.firstRow(d);
    if (rows.holds(first) && rows.holds(first + run.columns() - 1)) {
      run.addDiagonal(d, x, y + first);
      continue;
    }
    for (Index k = 0; k < run.columns(); ++k) {
      if (rows.holds(first + k)) {
        y[first + k] += run.value(d, k) * x[k];
      } else {
        strays.push_back({first + k, run.value(d, k) * x[k]});
      }
    }
  }
}

/// Writes these rows of the product with these columns, and gives the products that belong to other rows.
Strays multiplyBlock(const SparseView& a, Range rows, Range columns, const double* x, double* y) {
  constexpr Index kLongestGap = 1024;
  std::fill(y + rows.first, y + rows.end, 0.0);
  Strays strays;
  // Each failure to find a run doubles the gap to the next try, so a matrix without runs hardly pays for the search.
  Index gap = 1;
  for (Index j = columns.first; j < columns.end;) {
    if (const ShiftedRun run(a, j, columns.end); run.columns() > 0) {
      addRun(run, rows, x + j, y, strays);
      j += run.columns();
      gap = 1;
    } else {
      const Index end = std::min(j + gap, columns.end);
      addEntries(a, rows, {j, end}, x, y, strays);
      j = end;
      gap = std::min(2 * gap, kLongestGap);
    }
  }
  return strays;
}

/// Each part of the columns writes to its own rows, and leaves its few other products for afterwards.
void multiplyBanded(const SparseView& a, Index parts, const double* x, double* y, const Context& context) {
  std::vector<Strays> strays(parts);
  context.parallelFor(parts, [&](Index part) {
    strays[part] = multiplyBlock(a, partOf(a.rows, part, parts), partOf(a.cols, part, parts), x, y);
  });
  for (const Strays& list : strays) {
    for (const Stray& stray : list) y[stray.row] += stray.product;
  }
}

/// Each part of the columns writes to a vector of its own.
void multiplyApart(const SparseView& a, Index parts, const double* x, double* y, const Context& context) {
  const Workspace sums(a.rows, parts - 1);
  context.parallelFor(parts, [&](Index part) {
    multiplyBlock(a, {0, a.rows}, partOf(a.cols, part, parts), x, part > 0 ? sums.at(0, part - 1) : y);
  });
  context.parallelRanges(a.rows, 1 << 14, [&](Index first, Index count) {
    for (Index part = 0; part < sums.cols; ++part)
      addScaled(1, sums.col(part).segment(first, count), {y + first, count});
  });
}

}  // namespace

void multiplyVector(const SparseView& a, const double* x, double* y, const Context& context) {
  const Index parts = std::min({kMaxParts, a.values.size / kMinPartEntries, a.cols});
  if (parts < 2) {
    multiplyBlock(a, {0, a.rows}, {0, a.cols}, x, y);
    return;
  }
  if (const Index bands = bandedParts(a, parts); bands > 0) return multiplyBanded(a, bands, x, y, context);
  multiplyApart(a, std::clamp<Index>(a.values.size / (2 * a.rows + 1), 1, std::min(parts, kFewParts)), x, y, context);
}

}  // namespace eigenstat::core::sparse
