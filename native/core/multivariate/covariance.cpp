#include "core/multivariate/covariance.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/tall_qr.h"
#include "core/dense/vectors.h"
#include "core/multivariate/pairwise.h"
#include "core/multivariate/ranks.h"

namespace eigenstat::core {
namespace {

/// Fills the lower triangle from all rows. A column that is not finite gives NaN.
void associateOnAllRows(ConstMatrixView x, const Summaries& columns, Association association, MatrixView out,
                        const Context& context) {
  const auto readDeviations = [&](Index first, MatrixView tile) {
    copyTile(x.middleRows(first, tile.rows), tile);
    for (Index j = 0; j < x.cols; ++j) {
      const ColumnSummary column = columns[j];
      for (double& cell : tile.col(j)) cell = column.deviation(cell);
    }
  };
  const Workspace products =
      tallCrossProduct({x.rows, x.cols, readDeviations}, context.sizedFor(productWork(x.cols, x.cols + 8, x.rows)));
  std::vector<PairSums::Side> sides(x.cols);
  for (Index j = 0; j < x.cols; ++j) {
    sides[j] = {columns[j].factor, columns[j].isFinite() ? columns[j].moments.sum : kNaN, products(j, j)};
  }
  forEachColumn(out, context, [&](Index j) {
    for (Index i = j; i < x.cols; ++i) {
      out(i, j) = measure({static_cast<double>(x.rows), sides[i], sides[j], products(i, j)}, association);
    }
  });
}

/// For Spearman's correlation, x holds the ranks.
void associateColumns(ConstMatrixView x, Association association, RowUse use, MatrixView out, const Context& context) {
  const Summaries columns = summariseColumns(x, context.part(0, 0.1));
  const bool byPair = use == RowUse::Pairwise &&
                      std::any_of(columns.begin(), columns.end(), [](const auto& column) { return column.hasMissing; });
  if (!byPair) {
    associateOnAllRows(x, columns, association, out, context.part(0.1, 1));
  } else if (association == Association::Spearman) {
    associateOnAllRows(x, columns, association, out, context.part(0.1, 0.2));
    correlateIncompleteRanks(x, columns, out, context.part(0.2, 1));
  } else {
    associateOnSharedRows(x, columns, association, out, context.part(0.1, 1));
  }
  mirrorLower(out, context.quiet());
  if (association == Association::Covariance || x.rows < 2) return;
  // R gives even a constant or incomplete column 1 with itself, unless it goes by pairs.
  for (Index j = 0; j < x.cols; ++j) {
    if (use != RowUse::Pairwise || !std::isnan(out(j, j))) out(j, j) = 1;
  }
}

Indices completeRows(ConstMatrixView x, const Context& context) {
  constexpr Index kRowsPerTask = 2048;
  std::vector<char> isIncomplete(x.rows);
  context.sizedFor(passWork(x)).parallelRanges(x.rows, kRowsPerTask, [&](Index first, Index count) {
    char* const marks = &isIncomplete[first];
    for (Index j = 0; j < x.cols; ++j) {
      for (Index i = 0; i < count; ++i) marks[i] |= std::isnan(x(first + i, j));
    }
  });
  Indices rows;
  for (Index i = 0; i < x.rows; ++i) {
    if (!isIncomplete[i]) rows.push_back(static_cast<std::int32_t>(i));
  }
  return rows;
}

}  // namespace

Index associate(ConstMatrixView x, Association association, RowUse use, MatrixView out, const Context& context) {
  expect(!x.empty(), "a matrix that is not empty");
  expectColumnMajor(out, x.cols, x.cols);
  Workspace own;
  if (use == RowUse::Complete) {
    const Indices rows = completeRows(x, context.quiet());
    if (rows.empty()) return 0;
    if (const auto count = static_cast<Index>(rows.size()); count < x.rows) {
      own = Workspace(count, x.cols);
      gatherRows(x, rows, own, context.quiet());
      x = own;
    }
  }
  const double rankingShare = association == Association::Spearman ? 0.6 : 0;
  if (association == Association::Spearman) {
    if (own.empty()) own = copyOf(x, context.quiet());
    rankColumnsInPlace(own, context.part(0, rankingShare));
    x = own;
  }
  associateColumns(x, association, use, out, context.part(rankingShare, 1));
  return x.rows;
}

}  // namespace eigenstat::core
