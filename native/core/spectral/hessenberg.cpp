// Quintana-Ortí and van de Geijn, "Improving the performance of reduction to Hessenberg form" (2006). The product of a
// panel's reflectors is I − W Vᵀ. With Y = A W, it changes the rest of A to (I − V Wᵀ)(A − Y Vᵀ), all at once.
#include "core/spectral/hessenberg.h"

#include "core/dense/copy.h"
#include "core/dense/householder.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Leaves the tails of the reflectors below the subdiagonal.
class Reduction {
 public:
  Reduction(MatrixView a, VectorView taus)
      : a_(a),
        taus_(taus),
        v_(a.rows, std::min(kPanelWidth, a.rows)),
        w_(a.rows, v_.cols),
        y_(a.rows, v_.cols),
        sums_(roundUp(a.rows, 8), kMaxStrips) {}

  /// Reduces the columns [first, end).
  void reducePanel(Index first, Index end, const Context& context) {
    for (Index j = first; j < end; ++j) reduceColumn(first, j, context);
    if (maxAbs(taus_.segment(first, end - first)) == 0) return;
    const Index width = end - first;
    const auto panel = [&](MatrixView all) { return all.corner(first + 1, 0).leftCols(width); };
    const MatrixView rest = a_.corner(first + 1, end);
    updateByProduct(panel(y_), v_.corner(end, 0).leftCols(width).transposed(), rest, Update::Subtract, context);
    // Y has been used, so its memory holds the next two products.
    const MatrixView across(y_.data, width, rest.cols);
    multiply(panel(w_).transposed(), rest, across, context);
    updateByProduct(panel(v_), across, rest, Update::Subtract, context);
    const MatrixView above = a_.corner(0, first + 1).topRows(first + 1);
    const MatrixView down(y_.data, above.rows, width);
    multiply(above, panel(w_), down, context);
    updateByProduct(down, panel(v_).transposed(), above, Update::Subtract, context);
  }

 private:
  static constexpr Index kMaxStrips = 8;

  void reduceColumn(Index first, Index j, const Context& context) {
    context.checkpoint();
    const Index done = j - first;
    const PendingUpdate fromRight{y_.leftCols(done), v_.leftCols(done)};
    const PendingUpdate fromLeft{v_.leftCols(done), w_.leftCols(done)};
    const VectorView column = a_.col(j).from(first + 1);
    fromRight.applyToColumn(j, column);
    fromLeft.correctProduct(column, column);
    const double tau = taus_[j] = makeReflector(column[done], column.from(done + 1));

    const auto next = [&](MatrixView all) { return all.col(done).from(first + 1); };
    for (const VectorView part : {next(v_), next(w_), next(y_)}) fill(asColumn(part), 0);
    if (tau == 0) return;
    const VectorView v = v_.col(done).from(j + 1);
    std::copy_n(&column[done], v.size, v.data);
    v[0] = 1;
    std::copy(v.begin(), v.end(), w_.at(j + 1, done));
    fromLeft.transposed().correctProduct(v, next(w_));
    addProduct(a_.corner(first + 1, j + 1), v, next(y_), context);
    fromRight.correctProduct(v, next(y_));
    for (const VectorView part : {next(w_), next(y_)}) multiplyBy(tau, part);
  }

  /// y += a x. Threads take whole columns, which stream from memory faster than parts of them do.
  void addProduct(ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context) const {
    const Index cells = a.rows * a.cols;
    if (cells < 1 << 15) return addColumns(1, a, x, y);
    const Index step = roundUp(ceilDiv(a.cols, cells < 1 << 20 ? kMaxStrips / 2 : kMaxStrips), 4);
    context.parallelRanges(a.cols, step, [&](Index first, Index count) {
      const VectorView sum = sums_.col(first / step).head(y.size);
      fill(asColumn(sum), 0);
      addColumns(1, a.middleCols(first, count), x.segment(first, count), sum);
    });
    for (Index strip = 0; strip * step < a.cols; ++strip) addScaled(1, sums_.col(strip).head(y.size), y);
  }

  const MatrixView a_;
  const VectorView taus_;
  const Workspace v_;
  const Workspace w_;
  const Workspace y_;
  const Workspace sums_;
};

}  // namespace

void reduceToHessenberg(MatrixView a, MatrixView q, const Context& context) {
  const Index n = a.rows;
  if (n < 3) return setIdentity(q);
  Vector taus(n - 2);
  Reduction reduction(a, taus);
  for (Index first = 0; first < n - 2; first += kPanelWidth) {
    context.part(0, 0.8).cubicPart(first, n, n).checkpoint();
    reduction.reducePanel(first, std::min(first + kPanelWidth, n - 2), context.quiet());
  }
  for (Index i = 0; i < n; ++i) q(i, 0) = q(0, i) = i == 0;
  Reflectors{a.corner(1, 0), taus}.form(q.corner(1, 1), context.part(0.8, 1));
  keepTriangle(a.corner(1, 0).leftCols(n - 1), Triangle::Upper, context.quiet());
}

}  // namespace eigenstat::core
