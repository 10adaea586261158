#include "core/sparse/ldlt_front.h"

#include <cmath>

#include "core/dense/product.h"
#include "core/runtime/simd.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core::sparse {
namespace {

using namespace simd;

constexpr Index kLeafWidth = 8;
/// Below this, packing for the blocked product costs more than it saves.
constexpr double kSmallProduct = 20000;

/// y −= the first kCount columns of l times `factors`.
template <int kCount>
void subtractColumns(const double* l, Index stride, const double* factors, double* y, Index size) {
  Packet negated[kCount];
  for (int k = 0; k < kCount; ++k) negated[k] = broadcast(-factors[k]);
  Index i = 0;
  for (; i < wholePackets(size); i += kLanes) {
    Packet sum = load(y + i);
    for (int k = 0; k < kCount; ++k) sum = pmadd(load(l + k * stride + i), negated[k], sum);
    store(y + i, sum);
  }
  for (; i < size; ++i) {
    double sum = y[i];
    for (int k = 0; k < kCount; ++k) sum -= l[k * stride + i] * factors[k];
    y[i] = sum;
  }
}

/// y −= l · factorOf(0 … l.cols − 1)
template <class FactorOf>
void subtractCombination(ConstMatrixView l, const FactorOf& factorOf, double* y) {
  Index k = 0;
  for (; k + 4 <= l.cols; k += 4) {
    const double factors[] = {factorOf(k), factorOf(k + 1), factorOf(k + 2), factorOf(k + 3)};
    subtractColumns<4>(l.at(0, k), l.colStride, factors, y, l.rows);
  }
  for (; k < l.cols; ++k) {
    const double factor = factorOf(k);
    subtractColumns<1>(l.at(0, k), l.colStride, &factor, y, l.rows);
  }
}

/// y −= the column of L D Lᵀ that starts on the diagonal at this row of the finished columns.
void subtractColumnOfProduct(ConstMatrixView finished, Index row, double* y) {
  const auto factorOf = [&](Index k) { return finished(row, k) * finished(k, k); };
  subtractCombination(finished.corner(row, 0), factorOf, y);
}

/// Subtracts L D Lᵀ from the lower part of `target`, whose rows are those under the finished columns' triangle.
void subtractProduct(ConstMatrixView finished, MatrixView target, const Context& context) {
  const Index width = finished.cols;
  if (width <= 4 || productWork(target.rows, target.cols, width) < kSmallProduct) {
    for (Index j = 0; j < target.cols; ++j) subtractColumnOfProduct(finished, width + j, target.at(j, j));
    return;
  }
  const ConstMatrixView l = finished.corner(width, 0);
  const Index side = target.cols;
  const Workspace weighted(side, width);
  for (Index k = 0; k < width; ++k) {
    const double pivot = finished(k, k);
    std::transform(l.at(0, k), l.at(0, k) + side, weighted.at(0, k), [=](double cell) { return cell * pivot; });
  }
  updateByProduct(l.topRows(side), weighted.transposed(), target.topRows(side), Update::Subtract, context,
                  Triangle::Lower);
  if (target.rows == side) return;
  updateByProduct(l.corner(side, 0), weighted.transposed(), target.corner(side, 0), Update::Subtract, context);
}

std::optional<Index> factorPanel(MatrixView panel, bool positive, const Context& context) {
  if (panel.cols > kLeafWidth) {
    const Index half = roundUp(panel.cols / 2, kLeafWidth);
    if (const auto failed = factorPanel(panel.leftCols(half), positive, context)) return failed;
    subtractProduct(panel.leftCols(half), panel.corner(half, half), context);
    if (const auto failed = factorPanel(panel.corner(half, half), positive, context)) return half + *failed;
    return std::nullopt;
  }
  for (Index j = 0; j < panel.cols; ++j) {
    subtractColumnOfProduct(panel.leftCols(j), j, panel.at(j, j));
    const double pivot = panel(j, j);
    if (!std::isfinite(pivot) || pivot == 0 || (positive && pivot < 0)) return j;
    for (double& cell : panel.col(j).from(j + 1)) cell /= pivot;
  }
  return std::nullopt;
}

double dotOf(const double* x, const double* y, Index size) {
  double sum = 0;
  Index i = 0;
  if (size >= 2 * kLanes) {
    Packet even = broadcast(0);
    Packet odd = even;
    for (; i + 2 * kLanes <= size; i += 2 * kLanes) {
      even = pmadd(load(x + i), load(y + i), even);
      odd = pmadd(load(x + i + kLanes), load(y + i + kLanes), odd);
    }
    sum = sumOf(simd::padd(even, odd));
  }
  for (; i < size; ++i) sum += x[i] * y[i];
  return sum;
}

}  // namespace

std::optional<Index> factorFront(MatrixView panel, MatrixView update, bool positive, const Context& context) {
  if (const auto failed = factorPanel(panel, positive, context.quiet())) return failed;
  subtractProduct(panel, update, context);
  return std::nullopt;
}

void forwardThroughPanel(ConstMatrixView panel, double* x) {
  for (Index first = 0; first < panel.cols; first += 4) {
    const Index end = std::min(first + 4, panel.cols);
    for (Index j = first; j < end; ++j) {
      for (Index i = j + 1; i < end; ++i) x[i] -= panel(i, j) * x[j];
    }
    const ConstMatrixView below = panel.block(end, first, panel.rows - end, end - first);
    subtractCombination(below, [&](Index k) { return x[first + k]; }, x + end);
  }
  for (Index j = 0; j < panel.cols; ++j) x[j] /= panel(j, j);
}

void backThroughPanel(ConstMatrixView panel, double* x) {
  for (Index j = panel.cols - 1; j >= 0; --j) x[j] -= dotOf(panel.at(j + 1, j), x + j + 1, panel.rows - j - 1);
}

}  // namespace eigenstat::core::sparse
