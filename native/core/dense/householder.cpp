// Blocks of reflectors as I − V T Vᵀ: Schreiber and Van Loan, "A storage-efficient WY representation for products of
// Householder transformations" (1989).
#include "core/dense/householder.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

double reflectorOfLength(double length, double& head, VectorView tail) {
  const double image = head >= 0 ? -length : length;
  const double tau = (image - head) / image;
  multiplyBy(1 / (head - image), tail);
  head = image;
  return tau;
}

void applyOneByOne(const Reflectors& block, bool transposed, MatrixView c) {
  for (Index step = 0; step < block.taus.size; ++step) {
    const Index j = transposed ? step : block.taus.size - 1 - step;
    reflectColumns(block.taus[j], block.vectors.col(j).from(j + 1), c.middleRows(j, 1), c.corner(j + 1, 0));
  }
}

Workspace triangularFactor(ConstMatrixView v, ConstVectorView taus, const Context& context) {
  const Index k = taus.size;
  const Workspace gram(k, k);
  updateByProduct(v.transposed(), v, gram, Update::Assign, context, Triangle::Upper);
  Workspace t(k, k);
  fill(t, 0);
  for (Index j = 0; j < k; ++j) {
    addColumns(-taus[j], t.block(0, 0, j, j), gram.col(j).head(j), t.col(j).head(j));
    t(j, j) = taus[j];
  }
  return t;
}

void applyBlock(const Reflectors& block, bool transposed, MatrixView c, const Context& context) {
  context.checkpoint();
  const Index k = block.taus.size;
  if (c.empty() || maxAbs(block.taus) == 0) return;
  if (c.cols < 8 || c.rows * c.cols < 4096) return applyOneByOne(block, transposed, c);

  const Workspace v = copyOf(block.vectors.leftCols(k), context);
  keepTriangle(v.topRows(k), Triangle::Lower, context);
  for (Index j = 0; j < k; ++j) v(j, j) = 1;
  const Workspace t = triangularFactor(v, block.taus, context.quiet());
  const Workspace projected(k, c.cols);
  const Workspace weights(k, c.cols);
  multiply(v.transposed(), c, projected, context.part(0, 0.5));
  multiply(transposed ? t.transposed() : MatrixView(t), projected, weights, context.quiet());
  updateByProduct(v, weights, c, Update::Subtract, context.part(0.5, 1));
}

/// Calls task(block, its first reflector, its context) in the order that applies Q or Qᵀ.
template <class Task>
void forEachBlock(const Reflectors& all, bool transposed, const Context& context, const Task& task) {
  // Twice the width halves the passes over a large target, and its own extra work is then small.
  const Index width = all.taus.size >= 8 * kReflectorBlock ? 2 * kReflectorBlock : kReflectorBlock;
  const Index blocks = ceilDiv(all.taus.size, width);
  const double share = 1.0 / static_cast<double>(std::max<Index>(blocks, 1));
  for (Index step = 0; step < blocks; ++step) {
    const Index first = (transposed ? step : blocks - 1 - step) * width;
    const Index count = std::min(width, all.taus.size - first);
    const Reflectors block{all.vectors.corner(first, first), all.taus.segment(first, count)};
    task(block, first, context.part(static_cast<double>(step) * share, static_cast<double>(step + 1) * share));
  }
}

void applyAll(const Reflectors& all, bool transposed, MatrixView c, const Context& context) {
  forEachBlock(all, transposed, context, [&](const Reflectors& block, Index first, const Context& step) {
    applyBlock(block, transposed, c.corner(first, 0), step);
  });
}

Reflectors checked(ConstMatrixView vectors, ConstVectorView taus, ConstMatrixView target) {
  expectColumnMajor(vectors, target.rows, vectors.cols);
  expectColumnMajor(target, vectors.rows, target.cols);
  expect(taus.size <= std::min(vectors.rows, vectors.cols), "a column for each reflector");
  return {vectors, taus};
}

}  // namespace

double makeReflector(double& head, VectorView tail) {
  const double tailSquares = dot(tail, tail);
  const double squares = head * head + tailSquares;
  if (isSafeSumOfSquares(tailSquares) && isSafeSumOfSquares(squares))
    return reflectorOfLength(std::sqrt(squares), head, tail);

  const double largest = maxAbs(tail);
  if (largest == 0) return 0;
  if (std::isnan(largest) || !std::isfinite(head)) return head = kNaN;
  const double factor = normalisingFactor(std::max(largest, std::abs(head)));
  multiplyBy(factor, tail);
  head *= factor;
  const double tau = reflectorOfLength(std::sqrt(head * head + dot(tail, tail)), head, tail);
  head /= factor;
  return tau;
}

void Reflectors::apply(MatrixView c, const Context& context) const { applyAll(*this, false, c, context); }

void Reflectors::applyTransposed(MatrixView c, const Context& context) const { applyAll(*this, true, c, context); }

void Reflectors::form(MatrixView q, const Context& context) const {
  setIdentity(q);
  // Going backwards, the columns before a block are still axes that it leaves alone.
  forEachBlock(*this, false, context, [&](const Reflectors& block, Index first, const Context& step) {
    applyBlock(block, false, q.corner(first, first), step);
  });
}

void applyQ(ConstMatrixView vectors, ConstVectorView taus, bool transposed, MatrixView c, const Context& context) {
  applyAll(checked(vectors, taus, c), transposed, c, context);
}

void formQ(ConstMatrixView vectors, ConstVectorView taus, MatrixView q, const Context& context) {
  expect(q.cols >= taus.size, "a column of Q for each reflector");
  checked(vectors, taus, q).form(q, context);
}

}  // namespace eigenstat::core
