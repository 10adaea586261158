// Block Lanczos with full reorthogonalisation, and the restart of Wu and Simon, "Thick-restart Lanczos method for large
// symmetric eigenvalue problems" (2000).
#include "core/spectral/block_lanczos.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/random.h"
#include "core/dense/vectors.h"
#include "core/spectral/next_block.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::core {
namespace {

/// A sort key that is lower for a more wanted eigenvalue. Of x and −x, the positive comes first despite rounding.
double rankOf(double value, Which which) {
  if (which == Which::LargestMagnitude) return value > 0 ? -value : value * (1 - 1e-12);
  return which == Which::Largest ? -value : value;
}

/// The eigenpairs of the projected operator, the best first.
struct RitzPairs {
  /// `triangle` is the R factor of the part of the last product that is orthogonal to the basis.
  RitzPairs(ConstMatrixView projected, ConstMatrixView triangle, Which which, const Context& context)
      : values(projected.rows), residuals(projected.rows), mix(projected.rows, projected.rows) {
    const Index size = projected.rows;
    const Workspace work(size, size);
    const Workspace vectors(size, size);
    Vector ascending(size);
    loadSymmetric(projected, Triangle::Lower, work, context);
    symmetricEigenInPlace(work, Order::Ascending, ascending, vectors, context);
    Vector ranks(size);
    for (Index j = 0; j < size; ++j) ranks[j] = rankOf(ascending[j], which);
    const Indices order = ascendingOrder(ranks);
    gatherColumns(vectors, order, mix, context);

    const Workspace outside(triangle.rows, size);
    multiply(triangle, mix.corner(size - triangle.rows, 0), outside, context);
    for (Index j = 0; j < size; ++j) {
      values[j] = ascending[order[j]];
      residuals[j] = norm(outside.col(j));
      if (order[j] == 0) lowest = values[j] - residuals[j];
      if (order[j] == size - 1) highest = values[j] + residuals[j];
    }
    largest = maxAbs(ascending);
  }

  double largestError(Index wanted, const LanczosGoal& goal) const {
    const auto errorOf = [&](Index j) {
      // A value far below the largest is known only to the largest's rounding.
      return residuals[j] <= goal.negligible ? 0 : residuals[j] / std::max(std::abs(values[j]), 1e-4 * largest);
    };
    double error = 0;
    for (Index j = 0; j < wanted; ++j) error = std::max(error, errorOf(j));
    if (goal.which != Which::LargestMagnitude) return error;
    // The other end of the spectrum may converge more slowly, and yet overtake the last wanted value.
    const double last = values[wanted - 1];
    for (Index j = wanted; j < static_cast<Index>(values.size()); ++j) {
      if ((values[j] < 0) == (last < 0)) continue;
      return std::abs(values[j]) + residuals[j] > std::abs(last) ? std::max(error, errorOf(j)) : error;
    }
    return error;
  }

  Vector values;
  Vector residuals;
  Workspace mix;
  double lowest = 0;
  double highest = 0;
  double largest = 0;
};

double asymmetryOf(ConstMatrixView square) {
  double largest = 0;
  for (Index j = 0; j < square.cols; ++j) {
    for (Index i = 0; i < j; ++i) largest = std::max(largest, std::abs(square(i, j) - square(j, i)));
  }
  return largest;
}

}  // namespace

void startLanczos(MatrixView basis, Index locked, Index width, Index mixed, Index seed, const Context& given) {
  const Context context = given.quiet();
  expect(locked >= 0 && width > 0 && (mixed == 0 || mixed >= width) && locked + std::max(width, mixed) <= basis.cols,
         "a block within the basis");
  expectColumnMajor(basis, basis.rows, basis.cols);
  const MatrixView block = basis.middleCols(locked, width);
  if (width == basis.rows) return setIdentity(block);
  const Workspace random(mixed > 0 ? mixed : basis.rows, width);
  fillRandom(seed, Distribution::Normal, {random.data, random.rows * width}, context);
  if (mixed > 0) {
    recombine(basis.middleCols(locked, mixed), random, context);
  } else {
    copy(random, block, context);
  }
  orthonormaliseFrom(basis.leftCols(locked + width), locked, context);
}

LanczosProgress advanceLanczos(MatrixView basis, Index locked, MatrixView projected, LanczosState state,
                               MatrixView product, LanczosGoal goal, VectorView values, const Context& given) {
  const Context context = given.quiet();
  const auto [size, width, coupled] = state;
  const Index n = basis.rows;
  const Index room = projected.rows;
  const Index wanted = values.size;
  expect(0 < width && width <= coupled && coupled <= size && size <= room, "a state within the search");
  expect(locked >= 0 && wanted > 0 && basis.cols <= n, "a basis that is not wide, and a wanted pair");
  const bool isWhole = locked + size == n;
  expect(
      isWhole ? basis.cols == n && wanted <= size : locked + room + width <= basis.cols && wanted + 3 * width <= room,
      "room in the basis");
  expectColumnMajor(basis, n, basis.cols);
  expectColumnMajor(projected, room, room);
  expectColumnMajor(product, n, width);

  const MatrixView search = basis.middleCols(locked, size);
  const MatrixView next = basis.middleCols(locked + size, isWhole ? 0 : width);
  // Locked eigenvalues may be far larger than the rest, so with any locked, orthogonalise twice against all columns.
  const BlockParts parts =
      splitBlock(basis.leftCols(locked + size), locked > 0 ? locked + size : coupled, product, next, context);
  // The other coefficients are rounding errors, which would keep the residuals from falling below them.
  fill(projected.block(size - width, 0, width, size - coupled), 0);
  copy(parts.along.corner(locked + size - coupled, 0).transposed(),
       projected.block(size - width, size - coupled, width, coupled), context);
  const RitzPairs ritz(projected.block(0, 0, size, size), parts.triangle, goal.which, context);
  std::copy_n(ritz.values.begin(), std::min(wanted, size), values.begin());

  const double error = size < wanted ? 1 : ritz.largestError(wanted, goal);
  const double magnitude = std::max(ritz.largest, maxAbs(parts.triangle, context));
  const double asymmetry = magnitude > 0 ? asymmetryOf(parts.along.corner(locked + size - width, 0)) / magnitude : 0;
  LanczosProgress progress{size + width, width, 2 * width, error, asymmetry, ritz.lowest, ritz.highest};
  if (isWhole || (size >= wanted && error <= goal.tolerance)) {
    recombine(search, ritz.mix.leftCols(isWhole ? wanted : std::max(wanted, width)), context);
    progress.width = 0;
  } else if (size + width > room) {
    // Thick restart. Keep 2/5 of the unwanted pairs, since convergence depends on the gap to the first one discarded.
    const Index kept = size - std::max<Index>((size - wanted) * 3 / 5 / width, 1) * width;
    recombine(search, ritz.mix.leftCols(kept), context);
    copy(next, search.middleCols(kept, width), context);
    fill(projected, 0);
    for (Index j = 0; j < kept; ++j) projected(j, j) = ritz.values[j];
    progress.size = progress.coupled = kept + width;
  }
  return progress;
}

}  // namespace eigenstat::core
