// Householder's reduction with Hermitian reflectors, as in Martin, Reinsch and Wilkinson, "Householder's
// tridiagonalization of a symmetric matrix" (1968). A step changes the rest by −v wᴴ − w vᴴ. That is put off until the
// next step multiplies by the rest, so that the two share one pass over memory.
#include "core/complex/hermitian_tridiagonal.h"

#include "core/complex/interleaved.h"
#include "core/dense/copy.h"
#include "core/dense/householder.h"
#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

using Complex = std::complex<double>;

struct ComplexPacket {
  static ComplexPacket all(Complex z) { return {broadcast(z.real()), broadcast(z.imag())}; }

  void addProduct(const ComplexPacket& a, const ComplexPacket& b) {
    re = pmadd(a.re, b.re, pmadd(-a.im, b.im, re));
    im = pmadd(a.re, b.im, pmadd(a.im, b.re, im));
  }

  Packet re;
  Packet im;
};

/// A vector with its parts apart, and followed by a packet of zeros so that loops need no remainder.
struct Split {
  Complex operator[](Index i) const { return {re[i], im[i]}; }
  ComplexPacket packet(Index i) const { return {load(re + i), load(im + i)}; }
  void set(Index i, Complex z) const {
    re[i] = z.real();
    im[i] = z.imag();
  }
  void setPacket(Index i, const ComplexPacket& z) const {
    store(re + i, z.re);
    store(im + i, z.im);
  }

  double* re;
  double* im;
};

/// Columns that are Splits, and start as zeros.
class SplitMatrix {
 public:
  SplitMatrix(Index rows, Index cols) : parts_(roundUp(rows, kLanes) + kLanes, 2 * cols), rows_(rows) {
    fill(parts_, 0);
  }

  Split col(Index j) const { return {parts_.at(0, 2 * j), parts_.at(0, 2 * j + 1)}; }
  MatrixView re() const { return {parts_.data, rows_, parts_.cols / 2, 1, 2 * parts_.colStride}; }
  MatrixView im() const { return {parts_.at(0, 1), rows_, parts_.cols / 2, 1, 2 * parts_.colStride}; }

 private:
  Workspace parts_;
  Index rows_;
};

/// z / |z|, and 1 for 0.
Complex phaseOf(Complex z) {
  if (z == 0.0) return 1;
  z *= normalisingFactor(std::max(std::abs(z.real()), std::abs(z.imag())));
  return z / std::abs(z);
}

/// Makes the change −v wᴴ − w vᴴ to column j of the lower triangle, and adds its share of a u to `product`.
void updateAndMultiply(Split column, Index j, Index n, Split v, Split w, Split u, Split product) {
  const double diagonal = column.re[j] -= 2 * (v.re[j] * w.re[j] + v.im[j] * w.im[j]);
  const ComplexPacket ofV = ComplexPacket::all(-std::conj(w[j]));
  const ComplexPacket ofW = ComplexPacket::all(-std::conj(v[j]));
  const ComplexPacket ofColumn = ComplexPacket::all(u[j]);
  ComplexPacket mirrored = ComplexPacket::all(0);
  for (Index i = j + 1; i < n; i += kLanes) {
    ComplexPacket cells = column.packet(i);
    cells.addProduct(v.packet(i), ofV);
    cells.addProduct(w.packet(i), ofW);
    column.setPacket(i, cells);
    ComplexPacket sums = product.packet(i);
    sums.addProduct(cells, ofColumn);
    product.setPacket(i, sums);
    mirrored.addProduct({cells.re, -cells.im}, u.packet(i));
  }
  product.set(j, product[j] + diagonal * u[j] + Complex(sumOf(mirrored.re), sumOf(mirrored.im)));
}

}  // namespace

HermitianTridiagonal::HermitianTridiagonal(ConstMatrixView a, const Context& context)
    : diagonal(a.cols),
      offDiagonal(a.cols - 1),
      reflectors_(2 * a.cols - 2, 2 * a.cols - 2),
      taus_(2 * a.cols - 2),
      phases_(a.cols, 1) {
  constexpr Index kMaxParts = 8;
  constexpr Index kMinColumnsPerPart = 64;
  const Index n = a.cols;
  const SplitMatrix rest(n, n);
  copy(realParts(a), rest.re(), context);
  copy(imaginaryParts(a), rest.im(), context);
  const SplitMatrix vectors(n, 3);
  const SplitMatrix products(n, kMaxParts);
  Split v = vectors.col(0);
  Split u = vectors.col(1);
  const Split w = vectors.col(2);

  for (Index j = 0; j < n; ++j) {
    const Context step = context.cubicPart(j, j + 1, n);
    step.checkpoint();
    const Split column = rest.col(j);
    updateAndMultiply(column, j, n, v, w, u, products.col(0));
    diagonal[j] = column.re[j];
    const Index first = j + 1;
    const Index left = n - first;
    if (left == 0) break;
    const ConstVectorView reflector = reflect(j, {column.re + first, left}, {column.im + first, left});
    for (Index i = 0; i < left; ++i) u.set(first + i, {reflector[2 * i], reflector[2 * i + 1]});

    // Columns are assigned to parts cyclically, so that each tends to stay in one core's cache from step to step.
    const Index parts = std::clamp<Index>(left / kMinColumnsPerPart / 2 * 2, 1, kMaxParts);
    step.parallelFor(parts, [&](Index part) {
      const Split product = products.col(part);
      for (Index i = first; i < n; ++i) product.set(i, 0);
      for (Index k = first; k < n; ++k) {
        if (k % parts == part) updateAndMultiply(rest.col(k), k, n, v, w, u, product);
      }
    });

    const double tau = taus_[2 * j];
    double along = 0;
    for (Index i = first; i < n; ++i) {
      Complex sum = 0;
      for (Index part = 0; part < parts; ++part) sum += products.col(part)[i];
      w.set(i, tau * sum);
      along += u.re[i] * w.re[i] + u.im[i] * w.im[i];
    }
    for (Index i = first; i < n; ++i) w.set(i, w[i] - tau / 2 * along * u[i]);
    std::swap(u, v);
  }
}

ConstVectorView HermitianTridiagonal::reflect(Index j, ConstVectorView re, ConstVectorView im) {
  // Rotate the column's phase so that its first element is real. It can then use the reflector of a real vector.
  const Complex head(re[0], im[0]);
  const Complex phase = phaseOf(head);
  const VectorView v = reflectors_.col(2 * j).from(2 * j);
  for (Index i = 1; i < re.size; ++i) {
    v[2 * i] = re[i] * phase.real() + im[i] * phase.imag();
    v[2 * i + 1] = im[i] * phase.real() - re[i] * phase.imag();
  }
  offDiagonal[j] = std::abs(head);
  taus_[2 * j] = taus_[2 * j + 1] = makeReflector(offDiagonal[j], v.from(2));
  phases_[j + 1] = phaseOf(phases_[j] * phase);
  v[0] = 1;
  v[1] = 0;
  const VectorView timesI = reflectors_.col(2 * j + 1).from(2 * j);
  for (Index i = 0; i < v.size; i += 2) {
    timesI[i] = -v[i + 1];
    timesI[i + 1] = v[i];
  }
  return v;
}

void HermitianTridiagonal::applyQ(MatrixView c, const Context& context) const {
  forEachColumn(c, context, [&](Index j) {
    for (Index i = 0; i < c.rows; i += 2) {
      const Complex cell = c(i, j) * phases_[i / 2];
      c(i, j) = cell.real();
      c(i + 1, j) = cell.imag();
    }
  });
  Reflectors{reflectors_, taus_}.apply(c.corner(2, 0), context);
}

}  // namespace eigenstat::core
