// Refining a solution of the seminormal equations makes it as accurate as one through Q: Björck, "Stability analysis of
// the method of seminormal equations for linear least squares problems" (1987).
#include "core/sparse/qr.h"

#include "core/dense/vectors.h"
#include "core/sparse/elimination.h"
#include "core/sparse/ordering.h"
#include "core/sparse/rearrange.h"
#include "core/sparse/refinement.h"
#include "core/sparse/triangular.h"

namespace eigenstat::core::sparse {
namespace {

bool isWide(const SparseView& a) { return a.rows < a.cols; }

/// R does not depend on empty rows, of which there may be billions.
Compressed withFewEmptyRows(Compressed a) {
  if (a.rows > 8 * sizeOf(a.values)) dropEmptyRows(a);
  return a;
}

Supernodes<Owned> analyseColumns(const Compressed& a, const Context& context) {
  const Indices order = columnOrder(a, context);
  return findSupernodes(normalPattern(a, order), order);
}

TriangularView transposeOf(const QrTriangle<Borrowed>& r) { return {r.transposed, Triangle::Lower, r.pivots}; }

/// Finds a column that is linearly dependent on the others within `tolerance`. That can happen with no small pivot, so
/// it uses inverse iteration.
std::optional<Index> findHiddenDependence(const QrTriangle<Owned>& r, double tolerance) {
  if (r.columns.empty()) return std::nullopt;
  const TriangularView lower = transposeOf(r);
  Vector x = scatteredDirection(sizeOf(r.columns));
  lower.solve(x);
  // A huge element already shows a dependency. Zero the elements after it, which may have overflowed.
  const auto huge = std::find_if(x.begin(), x.end(), [](double element) { return std::abs(element) > 1e30; });
  if (huge != x.end()) std::fill(huge + 1, x.end(), 0);
  divideBy(norm(x), x);
  lower.solveTransposed(x);
  if (norm(x) * tolerance < 1) return std::nullopt;
  const auto isSmaller = [](double p, double q) { return std::abs(p) < std::abs(q); };
  return r.columns[std::max_element(x.begin(), x.end(), isSmaller) - x.begin()];
}

/// The R of the independent columns of `a`, whose norms are near 1. With `needsAll`, a hidden dependency gives an empty
/// result instead of a retry.
QrTriangle<Owned> factorIndependent(const Compressed& a, const Supernodes<Borrowed>& nodes, bool needsAll,
                                    const Context& context) {
  const double tolerance = std::min(20 * static_cast<double>(a.rows + a.cols) * kEpsilon, 1e-10);
  const Forest forest(nodes, a.cols);
  std::vector<bool> excluded(a.cols);
  for (;;) {
    QrTriangle<Owned> r = triangularise(a, forest, tolerance, excluded, context);
    const auto hidden = findHiddenDependence(r, tolerance);
    if (!hidden) return r;
    if (needsAll) return {};
    excluded[*hidden] = true;
  }
}

/// y += aᵀ x
void addTransposedProduct(const SparseView& a, ConstVectorView x, VectorView y) {
  for (Index j = 0; j < a.cols; ++j) {
    double sum = 0;
    forEntries(a, j, [&](Index i, double value) { sum += value * x[i]; });
    y[j] += sum;
  }
}

/// (RᵀR)⁻¹ x for the elements that R has columns for, and 0 for the others.
Vector divideByGram(const TriangularView& lower, const Indices& columns, const Vector& x) {
  Vector kept(columns.size());
  for (Index k = 0; k < sizeOf(kept); ++k) kept[k] = x[columns[k]];
  lower.solve(kept);
  lower.solveTransposed(kept);
  Vector result(x.size());
  for (Index k = 0; k < sizeOf(kept); ++k) result[columns[k]] = kept[k];
  return result;
}

}  // namespace

Supernodes<Owned> analyseQr(SparseView a, const Context& context) {
  expect(a.rows > 0 && a.cols > 0, "a matrix with a row and a column");
  return analyseColumns(withFewEmptyRows(isWide(a) ? transpose(a) : load(a)), context);
}

QrFactors<Owned> factorQr(SparseView a, Supernodes<Borrowed> nodes, const Context& context) {
  expect(a.rows > 0 && a.cols > 0, "a matrix with a row and a column");
  Compressed matrix = loadFinite(a);
  Supernodes<Owned> ofColumns;
  if (isWide(a)) {
    Scaled rows = normaliseColumns(transposed(matrix));
    QrTriangle<Owned> r = factorIndependent(withFewEmptyRows(rows.matrix), nodes, true, context);
    if (sizeOf(r.columns) == a.rows) {
      return {a.rows, true, std::move(r), {transposed(rows.matrix), std::move(rows.colExponents), Indices(a.cols)}};
    }
    ofColumns = analyseColumns(matrix, context.quiet());
    nodes = borrow(ofColumns);
  }
  Scaled scaled = normaliseColumns(std::move(matrix));
  QrTriangle<Owned> r = factorIndependent(withFewEmptyRows(scaled.matrix), nodes, false, context);
  const Index rank = sizeOf(r.columns);
  return {rank, false, std::move(r), std::move(scaled)};
}

void solveQr(QrFactors<Borrowed> factors, ConstMatrixView b, MatrixView x, const Context& context) {
  constexpr int kMaxSteps = 40;
  const SparseView& a = factors.scaled.matrix;
  const TriangularView lower = transposeOf(factors.r);
  const Indices columns = snapshot(factors.r.columns);
  expectIndices(columns, factors.isOfRows ? a.rows : a.cols);

  const auto correctionFor = [&](const Vector& residual) {
    Vector product(a.cols);
    if (factors.isOfRows) {
      addTransposedProduct(a, divideByGram(lower, columns, residual), product);
      return product;
    }
    addTransposedProduct(a, residual, product);
    return divideByGram(lower, columns, product);
  };
  const ScaledSolve solve = [&](ConstVectorView right, VectorView solution) {
    std::fill(solution.begin(), solution.end(), 0);
    double before = 0;
    for (int step = 0; step < kMaxSteps; ++step) {
      Vector residual = snapshot(right);
      if (step > 0) addProduct(a, -1, solution, residual);
      const Vector correction = correctionFor(residual);
      addScaled(1, correction, solution);
      // The first solution may be all error, so the first corrections need not shrink.
      const double size = norm(correction);
      if (size <= 16 * kEpsilon * norm(solution) || (step > 2 && !(size < before / 2))) return;
      before = size;
    }
  };
  solveColumns(factors.scaled, b, x, 64 * static_cast<double>(a.values.size + lower.matrix.values.size), solve,
               context);
}

}  // namespace eigenstat::core::sparse
