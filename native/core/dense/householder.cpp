#include "core/dense/householder.h"

#include <cmath>
#include <optional>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/packed_reflectors.h"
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

void applyBlock(const Reflectors& block, bool transposed, MatrixView c, const Context& context) {
  context.checkpoint();
  const Index k = block.taus.size;
  if (c.empty() || maxAbs(block.taus) == 0) return;
  if (c.cols < 8 || c.rows * c.cols < 4096) return applyOneByOne(block, transposed, c);

  const auto [v, t] = CompactReflectors(block, context);
  const Workspace projected(k, c.cols);
  const Workspace weights(k, c.cols);
  multiply(v.transposed(), c, projected, context.part(0, 0.5));
  multiply(transposed ? t.transposed() : MatrixView(t), projected, weights, context.quiet());
  updateByProduct(v, weights, c, Update::Subtract, context.part(0.5, 1));
}

/// Applies the reflectors a block at a time, in the order for Q or Qᵀ. `targetOf(first)` gives the part of c that the
/// block from reflector `first` changes.
template <class Target>
void applyBlocks(const Reflectors& all, bool transposed, const Context& context, const Target& targetOf) {
  const Index blocks = ceilDiv(all.taus.size, kReflectorBlock);
  const auto firstOf = [&](Index step) { return (transposed ? step : blocks - 1 - step) * kReflectorBlock; };
  const auto blockAt = [&](Index step) {
    const Index first = firstOf(step);
    return Reflectors{all.vectors.corner(first, first),
                      all.taus.segment(first, std::min(kReflectorBlock, all.taus.size - first))};
  };
  const auto pack = [&](Index step, const Context& packing) -> std::optional<PackedReflectors> {
    if (step == blocks || 2 * blockAt(step).taus.size < kReflectorBlock) return std::nullopt;
    if (!PackedReflectors::suit(targetOf(firstOf(step)))) return std::nullopt;
    return PackedReflectors(blockAt(step), transposed, packing);
  };

  std::optional<PackedReflectors> next = pack(0, context);
  for (Index step = 0; step < blocks; ++step) {
    const auto total = static_cast<double>(blocks);
    const Context part = context.part(static_cast<double>(step) / total, static_cast<double>(step + 1) / total);
    const MatrixView c = targetOf(firstOf(step));
    if (const std::optional<PackedReflectors> packed = std::exchange(next, std::nullopt)) {
      packed->apply(c, part, [&] { next = pack(step + 1, context.serial()); });
    } else {
      applyBlock(blockAt(step), transposed, c, part);
      next = pack(step + 1, context);
    }
  }
}

void applyAll(const Reflectors& all, bool transposed, MatrixView c, const Context& context) {
  applyBlocks(all, transposed, context, [&](Index first) { return c.corner(first, 0); });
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
  // The blocks are applied last to first, so the columns before a block are still unit vectors that it leaves alone.
  applyBlocks(*this, false, context, [&](Index first) { return q.corner(first, first); });
}

void applyQ(ConstMatrixView vectors, ConstVectorView taus, bool transposed, MatrixView c, const Context& context) {
  applyAll(checked(vectors, taus, c), transposed, c, context);
}

void formQ(ConstMatrixView vectors, ConstVectorView taus, MatrixView q, const Context& context) {
  expect(q.cols >= taus.size, "a column of Q for each reflector");
  checked(vectors, taus, q).form(q, context);
}

}  // namespace eigenstat::core
