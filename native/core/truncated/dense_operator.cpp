#include "core/truncated/dense_operator.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/thin_product.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/truncated/standardise.h"

namespace eigenstat::core::truncated {
namespace {

/// The tall form, as panels of its rows. A panel keeps the matrix's own orientation.
class Panels {
 public:
  Panels(ConstMatrixView a, std::optional<ConstMatrixView> columns)
      : isTall(a.rows > a.cols),
        rows(std::max(a.rows, a.cols)),
        cols(std::min(a.rows, a.cols)),
        // A panel should stay in cache between two products, but short runs of a column come slowly from memory.
        step(isTall ? 256 : std::clamp<Index>((1 << 16) / (cols + 1) / 16 * 16, 32, 512)),
        a_(a),
        columns_(columns) {
    expect(!a.empty(), "a matrix that is not empty");
    if (columns) expectShape(*columns, kColumnParts, a.cols);
  }

  ConstMatrixView panel(Index first, Index count) const {
    return isTall ? a_.middleRows(first, count) : a_.middleCols(first, count);
  }

  /// Standardises cells of the matrix, from column `left` on, into the corner of `spare`.
  ConstMatrixView load(ConstMatrixView cells, Index left, MatrixView spare) const {
    constexpr Index kColumnsAhead = 8;
    const MatrixView tile = spare.block(0, 0, cells.rows, cells.cols);
    const bool isCopied = !columns_ || !cells.hasContiguousColumns();
    if (isCopied) copyTile(cells, tile);
    for (Index j = 0; columns_ && j < tile.cols; ++j) {
      const double power = (*columns_)(kPower, left + j);
      const double centre = (*columns_)(kCentre, left + j);
      const double weight = (*columns_)(kWeight, left + j);
      const double* const from = isCopied ? tile.at(0, j) : cells.at(0, j);
      double* const to = tile.at(0, j);
      if (!isCopied && left + j + kColumnsAhead < a_.cols) {
        for (Index i = 0; i < tile.rows; i += 8) platform::prefetchForLater(from + kColumnsAhead * cells.colStride + i);
      }
      for (Index i = 0; i < tile.rows; ++i) to[i] = (from[i] * power - centre) * weight;
    }
    return tile;
  }

  /// y += P x, or Pᵀ x, for these rows P of the tall form.
  void addProduct(Index first, Index count, bool transposed, ConstMatrixView x, MatrixView y) const {
    const ConstMatrixView cells = panel(first, count);
    const auto add = [&](ConstMatrixView tile, Index top, Index left) {
      if (isTall == transposed) return addInnerProducts(tile, x.corner(top, 0), y.corner(left, 0));
      addCombinations(1, tile, x.corner(left, 0), y.corner(top, 0));
    };
    if (!columns_ && cells.hasContiguousColumns()) return add(cells, 0, 0);
    // Tiles align with the thin product's runs and groups, so that the sums have the same bits as in the direct case
    // above. The padding keeps the columns in different cache sets.
    const Index height = std::min(kThinRun, cells.rows);
    const Index width = cells.hasContiguousColumns() ? 12 : 48;
    const Workspace spare(roundUp(height, 16) + 8, width);
    for (Index top = 0; top < cells.rows; top += height) {
      for (Index left = 0; left < cells.cols; left += width) {
        const ConstMatrixView tile =
            cells.block(top, left, std::min(height, cells.rows - top), std::min(width, cells.cols - left));
        add(load(tile, (isTall ? 0 : first) + left, spare), top, left);
      }
    }
  }

  Context sized(const Context& context, Index width) const {
    return context.quiet().sizedFor(productWork(rows, cols, width + 4));
  }

  const bool isTall;
  const Index rows;
  const Index cols;
  const Index step;

 private:
  const ConstMatrixView a_;
  const std::optional<ConstMatrixView> columns_;
};

}  // namespace

void tallTimes(ConstMatrixView a, std::optional<ConstMatrixView> columns, ConstMatrixView x, MatrixView y,
               const Context& context) {
  const Panels panels(a, columns);
  expectColumnMajor(x, panels.cols, x.cols);
  expectColumnMajor(y, panels.rows, x.cols);
  panels.sized(context, x.cols).parallelRanges(panels.rows, panels.step, [&](Index first, Index count) {
    const Workspace buffer(panels.step + 8, x.cols);
    const MatrixView product = buffer.topRows(count);
    fill(product, 0);
    panels.addProduct(first, count, false, x, product);
    copyTile(product, y.middleRows(first, count));
  });
}

void tallNormalTimes(ConstMatrixView a, std::optional<ConstMatrixView> columns, ConstMatrixView x, MatrixView y,
                     const Context& context) {
  const Panels panels(a, columns);
  expectColumnMajor(x, panels.cols, x.cols);
  expectColumnMajor(y, panels.cols, x.cols);
  const auto addPanel = [&](Index first, Index count, MatrixView sum) {
    const Workspace buffer(panels.step + 8, x.cols);
    const MatrixView product = buffer.topRows(count);
    fill(product, 0);
    panels.addProduct(first, count, false, x, product);
    panels.addProduct(first, count, true, product, sum);
  };
  copy(sumOverRanges(panels.rows, panels.step, y.rows, y.cols, panels.sized(context, x.cols), addPanel), y, context);
}

void tallGram(ConstMatrixView a, std::optional<ConstMatrixView> columns, MatrixView gram, const Context& context) {
  const Panels panels(a, columns);
  expectColumnMajor(gram, panels.cols, panels.cols);
  if (!columns) return multiplyByOwnTranspose(panels.isTall ? a.transposed() : a, gram, context.quiet());
  constexpr Index kStep = 512;
  const auto addPanel = [&](Index first, Index count, MatrixView sum) {
    const ConstMatrixView cells = panels.panel(first, count);
    const Workspace spare(cells.rows + 8, cells.cols);
    const ConstMatrixView panel = panels.load(cells, panels.isTall ? 0 : first, spare);
    const ConstMatrixView wide = panels.isTall ? panel.transposed() : panel;
    updateByProduct(wide, wide.transposed(), sum, Update::Add, context.serial(), Triangle::Lower);
  };
  copy(sumOverRanges(panels.rows, kStep, gram.rows, gram.cols, panels.sized(context, gram.cols), addPanel), gram,
       context);
  mirrorLower(gram, context);
}

double inspectDense(ConstMatrixView a, bool symmetric, const Context& context) {
  const bool isByRows = !a.hasContiguousColumns() && a.transposed().hasContiguousColumns();
  const Workspace spare = isByRows || a.hasContiguousColumns() ? Workspace() : copyOf(a, context);
  const ConstMatrixView cells = isByRows ? a.transposed() : spare.empty() ? a : ConstMatrixView(spare);
  const double largest = maxAbs(cells, context);
  if (std::isnan(largest)) reportNotFinite(a, "$a");
  if (!symmetric) return largest;
  expectShape(a, a.rows, a.rows);
  if (const auto cell = findAsymmetry(cells, kVisibleAsymmetry, context)) {
    const auto [i, j] = *cell;
    throw Error(kNotSymmetric, "expected $a to be symmetric; got ", a(i, j), " at row ", i, ", column ", j, " but ",
                a(j, i), " at row ", j, ", column ", i);
  }
  return oneNorm(cells, context);
}

}  // namespace eigenstat::core::truncated
