#pragma once

#include "core/mixed/panels.h"
#include "core/mixed/pattern.h"

namespace eigenstat::core::mixed {

/// The matrix A = ΛᵀZᵀWZΛ + I, after Bates, Mächler, Bolker and Walker (2015). Sparse fixed columns, if any, follow the
/// effects, with neither a Λ nor a penalty. Rows are in the sorted order. Call setWeights, factor and invert in turn.
class System {
 public:
  /// The effects must outlive it.
  System(const RandomEffects& random, const Context& context) : System(random, {}, context) {}
  System(const RandomEffects& random, const SparseColumns& fixed, const Context& context);

  /// They may be negative.
  void setWeights(ConstVectorView rowWeights, const Context& context);
  /// For any square Λ. False unless A is positive definite, to rounding.
  bool factor(const Lambdas& at, const Context& context);
  /// Of the random effects' block of A.
  double logDeterminant() const { return logDeterminant_; }
  /// The lower triangular factor of what the random effects leave of the sparse fixed columns' cross-product.
  Workspace fixedFactor() const;
  double fixedLogDeterminant() const { return fixedLogDeterminant_; }

  /// Solves for each row of the column-major x, which has no gaps.
  void solve(MatrixView x, const Context& context) const;
  void solve(VectorView x, const Context& context) const { solve(MatrixView(x.data, 1, x.size), context); }

  /// Finds the cells of A⁻¹ for effects that share a row. Without `withFixed`, it inverts the random effects' block.
  void invert(const Context& context, bool withFixed = false);
  /// Writes a level's square of A⁻¹.
  void inverseBlock(Index grouping, Index level, double* block) const;
  /// For each term, the sum over its levels of I − A⁻¹. It is half of Λᵀ ∂ log det A / ∂Λ.
  Lambdas explained() const;
  /// zᵀ Λ A⁻¹ Λᵀ z for each row z of Z.
  void leverages(VectorView values, const Context& context) const;
  /// `scale` · Λ A⁻¹ Λᵀ in the given columns: for each term, a column-major levels × width² matrix.
  void writeVariances(const Lambdas& at, double scale, VectorView variances) const;

  /// sums = columns · W · [Z, fixed], where `columns` is column-major, with a column for each sorted row.
  void multiplyTransposed(ConstMatrixView columns, MatrixView sums, const Context& context) const;
  /// values −= coefficients · [Z, fixed]ᵀ, for the sorted rows from `first` on. Both are column-major.
  void subtractProduct(ConstMatrixView coefficients, Index first, MatrixView values) const;

  /// Roughly, the operations of a factorisation and an inversion.
  double work() const { return 3 * panels_.work() + 2 * pairWork_ + 2 * levelWork(1); }

  const RandomEffects& effects;
  /// With the fixed columns.
  const Index size;
  Vector weights;
  /// As last factored.
  Lambdas lambdas;

 private:
  /// Of a pass over the levels of grouping 0 and their links.
  double levelWork(Index count) const;
  /// Multiplies by Λᵀ the runs of `width` values that belong to some positions, which hold whole levels.
  void scaleInner(ConstIndexView positions, Index width, double* values, Vector& scratch) const;
  /// For a model whose one term has one column.
  void setScalarWeights(const Context& context);
  void setInnerWeights(const Context& context);
  bool factorLevels(const Context& context);
  void assembleColumn(Index position, Vector& column, Vector& scratch);
  /// The inner inverse for two positions in either order.
  double inverseAt(Index a, Index b) const {
    return panels_.inverse.data[panels_.cellAt(std::max(a, b), std::min(a, b))];
  }

  const Grouping& outer_;
  const Index outerSize_;
  const Pattern pattern_;
  Panels panels_;
  double pairWork_ = 0;
  double logDeterminant_ = 0;
  double fixedLogDeterminant_ = 0;
  /// For each grouping.
  Lambdas wholeLambdas_;

  // A column for each level of grouping 0: its squares of ZᵀWZ, of the factor of its block of A, and of A⁻¹.
  const Workspace levelProducts_;
  const Workspace levelFactors_;
  Workspace levelVariances_;
  // A column for each link: its cells of ZᵀWZ, of A, of the factor's L, and of A⁻¹.
  const Workspace linkProducts_;
  const Workspace linkCells_;
  const Workspace linkFactors_;
  Workspace linkInverses_;
  /// The cells of ZᵀWZ for the pattern's neighbours.
  Vector innerProducts_;
};

}  // namespace eigenstat::core::mixed
