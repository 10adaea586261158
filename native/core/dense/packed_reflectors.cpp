// Schreiber and Van Loan, "A storage-efficient WY representation for products of Householder transformations" (1989).
#include "core/dense/packed_reflectors.h"

#include <array>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/schedule.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

constexpr Index kPackets = 3;
constexpr Index kPanelRows = kPackets * kLanes;
constexpr Index kKernelCols = kRegisters / 4;
/// So many rows of V stay in the second-level cache while a strip's columns pass.
constexpr Index kChunkRows = 8 * kReflectorBlock;
constexpr Index kMaxStripCols = 48;
static_assert(kReflectorBlock % kPanelRows == 0);

/// Packs `a` into panels of kPanelRows rows, each stored column-major in one column. The last is padded with zeros.
Workspace panelsOf(ConstMatrixView a) {
  Workspace panels(kPanelRows * a.cols, ceilDiv(a.rows, kPanelRows));
  for (Index p = 0; p < panels.cols; ++p) {
    const MatrixView panel(panels.at(0, p), kPanelRows, a.cols);
    const ConstMatrixView rows = a.middleRows(p * kPanelRows, std::min(kPanelRows, a.rows - p * kPanelRows));
    if (rows.rows < kPanelRows) fill(panel, 0);
    if (rows.rows < kPanelRows || a.rowStride != 1) {
      copyTile(rows, panel.topRows(rows.rows));
      continue;
    }
    for (Index j = 0; j < a.cols; ++j) {
      for (Index i = 0; i < kPanelRows; i += kLanes) store(panel.at(i, j), load(rows.at(i, j)));
    }
  }
  return panels;
}

/// c (kPanelRows × Cols) += panel · b
template <Index Cols>
void kernel(const double* panel, const double* b, Index depth, Index bStride, double* c, Index stride) {
  Packet sums[Cols][kPackets];
#pragma GCC unroll 8
  for (Index j = 0; j < Cols; ++j) {
#pragma GCC unroll 3
    for (Index i = 0; i < kPackets; ++i) {
      sums[j][i] = broadcast(0);
      platform::prefetch(c + j * stride + (i + 1) * kLanes - 1);
    }
  }
  for (Index k = 0; k < depth; ++k, panel += kPanelRows) {
    Packet column[kPackets];
#pragma GCC unroll 3
    for (Index i = 0; i < kPackets; ++i) column[i] = load(panel + i * kLanes);
#pragma GCC unroll 8
    for (Index j = 0; j < Cols; ++j) {
      const Packet weight = broadcast(b[j * bStride + k]);
#pragma GCC unroll 3
      for (Index i = 0; i < kPackets; ++i) {
        sums[j][i] = pmadd(column[i], weight, sums[j][i]);
        finish(sums[j][i]);
      }
    }
  }
#pragma GCC unroll 8
  for (Index j = 0; j < Cols; ++j) {
#pragma GCC unroll 3
    for (Index i = 0; i < kPackets; ++i) {
      double* const cells = c + j * stride + i * kLanes;
      store(cells, load(cells) + sums[j][i]);
    }
  }
}

template <std::size_t... I>
constexpr auto kernelsByWidth(std::index_sequence<I...>) {
  return std::array{&kernel<I + 1>...};
}

/// c += panel · b, summed over rows [first, end) of b, which has at most kKernelCols columns.
EIGEN_ALWAYS_INLINE void addProduct(const double* panel, ConstMatrixView b, Index first, Index end, MatrixView c) {
  static constexpr auto kKernels = kernelsByWidth(std::make_index_sequence<kKernelCols>());
  const auto run = [&](double* cells, Index stride) {
    kKernels[c.cols - 1](panel + first * kPanelRows, b.data + first, end - first, b.colStride, cells, stride);
  };
  if (c.rows == kPanelRows) return run(c.data, c.colStride);
  double sums[kPanelRows * kKernelCols] = {};
  run(sums, kPanelRows);
  for (Index j = 0; j < c.cols; ++j) {
    for (Index i = 0; i < c.rows; ++i) c(i, j) += sums[j * kPanelRows + i];
  }
}

}  // namespace

CompactReflectors::CompactReflectors(const Reflectors& block, const Context& context)
    : v(copyOf(block.vectors.leftCols(block.taus.size), context)), t(v.cols, v.cols) {
  const Index k = v.cols;
  keepTriangle(v.topRows(k), Triangle::Lower, context);
  for (Index j = 0; j < k; ++j) v(j, j) = 1;
  const Workspace gram(k, k);
  updateByProduct(v.transposed(), v, gram, Update::Assign, context.quiet(), Triangle::Upper);
  fill(t, 0);
  for (Index j = 0; j < k; ++j) {
    addColumns(-block.taus[j], t.block(0, 0, j, j), gram.col(j).head(j), t.col(j).head(j));
    t(j, j) = block.taus[j];
  }
}

bool PackedReflectors::suit(ConstMatrixView c) { return c.cols >= 2 * kReflectorBlock && c.rows <= 8 * c.cols; }

PackedReflectors::PackedReflectors(const Reflectors& block, bool transposed, const Context& context)
    : count_(maxAbs(block.taus) == 0 ? 0 : block.taus.size) {
  if (count_ == 0) return;
  const CompactReflectors compact(block, context);
  multiplyBy(-1, {compact.t.data, count_ * count_});
  across_ = panelsOf(compact.v.transposed());
  middle_ = panelsOf(transposed ? compact.t.transposed() : MatrixView(compact.t));
  down_ = panelsOf(compact.v);
}

void PackedReflectors::apply(MatrixView c, const Context& context, const std::function<void()>& beside) const {
  if (count_ == 0) return beside();
  const Context sized = context.sizedFor(productWork(c.rows, c.cols, count_));
  // No result depends on the width of the strips, so it may vary with the number of threads.
  const Index width = std::clamp<Index>(roundUp(c.cols / (8 * sized.threads()), 8), 16, kMaxStripCols);
  sized.parallelFor(1 + ceilDiv(c.cols, width), [&](Index task) {
    if (task == 0) return beside();
    const Index first = (task - 1) * width;
    applyToStrip(c.middleCols(first, std::min(width, c.cols - first)));
  });
}

void PackedReflectors::applyToStrip(MatrixView c) const {
  const Index panels = across_.cols;
  const Workspace both(2 * panels * kPanelRows, c.cols);
  fill(both, 0);
  const MatrixView projected = both.topRows(both.rows / 2);
  const MatrixView weights = both.corner(both.rows / 2, 0);
  // Calls task(top, bottom, j, width) for each chunk of rows and each few columns.
  const auto forEachPiece = [&](Index rows, const auto& task) {
    for (Index top = 0; top < rows; top += kChunkRows) {
      for (Index j = 0; j < c.cols; j += kKernelCols)
        task(top, std::min(top + kChunkRows, rows), j, std::min(kKernelCols, c.cols - j));
    }
  };

  // The zeros of V above its diagonal are skipped, a panel at a time.
  forEachPiece(c.rows, [&](Index top, Index bottom, Index j, Index width) {
    for (Index p = 0; p < panels; ++p) {
      addProduct(across_.at(0, p), c.middleCols(j, width), std::max(top, p * kPanelRows), bottom,
                 projected.block(p * kPanelRows, j, kPanelRows, width));
    }
  });
  forEachPiece(count_, [&](Index, Index, Index j, Index width) {
    for (Index p = 0; p < panels; ++p) {
      addProduct(middle_.at(0, p), projected.middleCols(j, width), 0, count_,
                 weights.block(p * kPanelRows, j, kPanelRows, width));
    }
  });
  forEachPiece(c.rows, [&](Index top, Index bottom, Index j, Index width) {
    for (Index i = top; i < bottom; i += kPanelRows) {
      addProduct(down_.at(0, i / kPanelRows), weights.middleCols(j, width), 0, std::min(i + kPanelRows, count_),
                 c.block(i, j, std::min(kPanelRows, bottom - i), width));
    }
  });
}

}  // namespace eigenstat::core
