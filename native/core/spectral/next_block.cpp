#include "core/spectral/next_block.h"

#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/qr.h"
#include "core/dense/random.h"
#include "core/dense/thin_product.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Several steps on a tile of rows share one trip to memory.
constexpr Index kTileRows = 2048;

Context sizedFor(ConstMatrixView basis, ConstMatrixView block, const Context& context) {
  return context.quiet().sizedFor(productWork(block.rows, basis.cols + block.cols, block.cols + 4));
}

Workspace innerProducts(ConstMatrixView basis, ConstMatrixView block, const Context& context) {
  return sumOverRanges(block.rows, kTileRows, basis.cols, block.cols, context,
                       [&](Index top, Index rows, MatrixView sum) {
                         addInnerProducts(basis.middleRows(top, rows), block.middleRows(top, rows), sum);
                       });
}

void subtract(ConstMatrixView basis, ConstMatrixView along, MatrixView block, const Context& context) {
  context.parallelRanges(block.rows, kTileRows, [&](Index top, Index rows) {
    addCombinations(-1, basis.middleRows(top, rows), along, block.middleRows(top, rows));
  });
}

/// Orthonormalises by Householder QR, which works for any rank and magnitude. Returns R.
Workspace orthonormalise(MatrixView block, const Context& context) {
  const Workspace factors = copyOf(block, context);
  Vector taus(block.cols);
  factorQr(factors, taus, context);
  Reflectors{factors, taus}.form(block, context);
  Workspace triangle = copyOf(factors.topRows(block.cols), context);
  keepTriangle(triangle, Triangle::Upper, context);
  return triangle;
}

/// Makes a block with orthonormal columns orthogonal to `basis` too.
void makeOrthogonal(ConstMatrixView basis, MatrixView block, const Context& context) {
  for (Index attempt = 0; basis.cols > 0 && block.cols > 0; ++attempt) {
    if (attempt > 8) throw Error(kNoConvergence, "expected to find a new direction");
    subtract(basis, innerProducts(basis, block, context), block, context);
    const Workspace triangle = orthonormalise(block, context);
    bool isSound = true;
    for (Index j = 0; j < block.cols; ++j) {
      const double length = std::abs(triangle(j, j));
      isSound &= length > 0.5;
      if (length < 1e-8) fillRandom((basis.cols + j) * 8 + attempt, Distribution::Normal, block.col(j), context);
    }
    if (isSound) return;
  }
}

/// Cholesky QR: writes the block's R to `triangle` and returns its inverse, given its cross-product `gram` and its
/// remaining components `along` the basis. Returns nothing unless the result would be orthonormal to nearly all digits.
std::optional<Workspace> invertGramFactor(ConstMatrixView gram, ConstMatrixView along, MatrixView triangle) {
  constexpr double kMaxGrowth = 16;
  const Index width = gram.cols;
  for (Index j = 0; j < width; ++j) {
    if (!isSafeSumOfSquares(gram(j, j))) return std::nullopt;
  }
  copyTile(gram, triangle);
  updateByProduct(along.transposed(), along, triangle, Update::Subtract, {});
  if (factorCholesky(triangle.transposed(), {})) return std::nullopt;
  keepTriangle(triangle, Triangle::Upper, {});
  Workspace inverse(width, width);
  setIdentity(inverse);
  solveTriangular(triangle, Triangle::Upper, Diagonal::Stored, inverse, {});
  for (Index j = 0; j < width; ++j) {
    for (Index i = 0; i <= j; ++i) {
      if (!(std::abs(inverse(i, j)) * std::sqrt(gram(i, i)) < kMaxGrowth)) return std::nullopt;
    }
  }
  return inverse;
}

/// The number of leading basis columns along which the block has components above rounding error. Orthogonality is lost
/// towards converged vectors, which come first, so the other columns can often be skipped.
Index countNonOrthogonal(ConstMatrixView along, ConstMatrixView inverse) {
  constexpr double kNegligible = 16 * kEpsilon;
  const Workspace cosines(along.rows, along.cols);
  multiply(along, inverse, cosines, {});
  for (Index i = along.rows; i > 0; --i) {
    for (Index j = 0; j < along.cols; ++j) {
      if (std::abs(cosines(i - 1, j)) > kNegligible) return i;
    }
  }
  return 0;
}

}  // namespace

BlockParts splitBlock(ConstMatrixView basis, Index coupled, MatrixView block, MatrixView next, const Context& given) {
  const Context context = sizedFor(basis, block, given);
  const Index width = block.cols;
  const ConstMatrixView recent = basis.corner(0, basis.cols - coupled);
  const Workspace first = innerProducts(recent, block, context);
  if (std::isnan(maxAbs(first, context))) reportOverflow();
  const Workspace sums = sumOverRanges(block.rows, kTileRows, basis.cols + width, width, context,
                                       [&](Index top, Index rows, MatrixView sum) {
                                         const MatrixView tile = block.middleRows(top, rows);
                                         addCombinations(-1, recent.middleRows(top, rows), first, tile);
                                         addInnerProducts(basis.middleRows(top, rows), tile, sum);
                                         addInnerProducts(tile, tile, sum.corner(basis.cols, 0));
                                       });
  const ConstMatrixView second = sums.topRows(basis.cols);

  BlockParts parts{copyOf(second, context), Workspace(width, width)};
  for (Index j = 0; j < width; ++j) addScaled(1, first.col(j), parts.along.col(j).from(basis.cols - coupled));
  const auto inverse =
      next.cols == width ? invertGramFactor(sums.corner(basis.cols, 0), second, parts.triangle) : std::nullopt;
  if (inverse) {
    const ConstMatrixView leanedOn = basis.leftCols(countNonOrthogonal(second, *inverse));
    context.parallelRanges(block.rows, kTileRows, [&](Index top, Index rows) {
      addCombinations(-1, leanedOn.middleRows(top, rows), second, block.middleRows(top, rows));
      fill(next.middleRows(top, rows), 0);
      addCombinations(1, block.middleRows(top, rows), *inverse, next.middleRows(top, rows));
    });
  } else if (next.cols == 0) {
    fill(parts.triangle, 0);
  } else {
    subtract(basis, second, block, context);
    parts.triangle = orthonormalise(block, context);
    copy(block.leftCols(next.cols), next, context);
    makeOrthogonal(basis, next, context);
  }
  return parts;
}

void orthonormaliseFrom(MatrixView basis, Index known, const Context& given) {
  expect(0 <= known && known < basis.cols && basis.cols <= basis.rows, "new columns in a basis that is not wide");
  expectColumnMajor(basis, basis.rows, basis.cols);
  const MatrixView block = basis.corner(0, known);
  const Context context = sizedFor(basis, block, given);
  orthonormalise(block, context);
  makeOrthogonal(basis.leftCols(known), block, context);
}

void recombine(MatrixView basis, ConstMatrixView mix, const Context& context) {
  expect(mix.rows == basis.cols && mix.cols <= basis.cols, "a mix of the basis");
  expectColumnMajor(basis, basis.rows, basis.cols);
  constexpr Index kRows = 512;
  // Up to this width memory traffic dominates, and the thin product is faster than the general one.
  constexpr Index kMaxThinCols = 48;
  const Context sized = context.quiet().sizedFor(productWork(basis.rows, mix.rows, mix.cols));
  sized.parallelRanges(basis.rows, kRows, [&](Index top, Index rows) {
    const MatrixView part = basis.middleRows(top, rows);
    // Padded, so that the columns fall in different sets of the cache.
    const Workspace buffer(kRows + 8, mix.cols);
    const MatrixView mixed = buffer.topRows(rows);
    if (mix.cols > kMaxThinCols) {
      multiply(part, mix, mixed, context.serial());
    } else {
      fill(mixed, 0);
      addCombinations(1, part, mix, mixed);
    }
    copyTile(mixed, part.leftCols(mix.cols));
  });
}

void fixSigns(MatrixView vectors, std::optional<MatrixView> partners, const Context& context) {
  expectColumnMajor(vectors, vectors.rows, vectors.cols);
  if (partners) expectColumnMajor(*partners, partners->rows, vectors.cols);
  const auto negate = [](VectorView column) {
    // Not a product with −1, which would leave zeros negative.
    for (double& element : column) element = 0 - element;
  };
  forEachColumn(vectors, context, [&](Index j) {
    const VectorView column = vectors.col(j);
    const double largest = maxAbs(column);
    const double* const found =
        std::find_if(column.begin(), column.end(), [=](double element) { return std::abs(element) == largest; });
    if (found == column.end() || *found >= 0) return;
    negate(column);
    if (partners) negate(partners->col(j));
  });
}

}  // namespace eigenstat::core
