#pragma once

#include <optional>

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core::mixed {

/// The search factors a square of this size at every step.
inline constexpr Index kMaxParameters = 2000;

/// The random terms as JavaScript holds them.
struct RandomArrays {
  /// One grouping after another: each row's level.
  ConstIndexView codes;
  /// For each term, its grouping, that grouping's number of levels, and its number of columns.
  ConstIndexView shapes;
  /// The terms' columns, side by side.
  ConstMatrixView columns;
};

/// For each term, a column-major square Λ in its working basis. A level's effects are Λu, where u is spherical.
using Lambdas = std::vector<Vector>;

struct RandomTerm {
  Index grouping;
  /// Its first column among its grouping's.
  Index first;
  Index width;
  /// Upper triangular: the working columns in terms of the given ones. A dependent column becomes 0.
  Vector basis;
  /// The given columns in terms of the working ones.
  Vector inverseBasis;
};

/// All the terms of one factor.
struct Grouping {
  /// Where a level's effects begin in a vector of all effects.
  Index effectOf(Index level) const { return first + level * width; }

  Index levels = 0;
  Index width = 0;
  Index first = 0;
  /// For each sorted row.
  Indices codes;
  /// width × rows: the working columns, with each sorted row's values side by side.
  Workspace values;
};

/// The matrix Z of a mixed model. Grouping 0 is the one with most effects, and the rows are sorted by its levels. Each
/// term's columns are made orthogonal, with a weighted mean square of 1, so that a slope's units cannot matter.
class RandomEffects {
 public:
  /// Checks the arrays, and copies them. `weights` are in the given order.
  RandomEffects(const RandomArrays& arrays, std::optional<ConstVectorView> weights, const Context& context);

  /// A value for each given row, in the sorted order.
  Vector sorted(ConstVectorView given) const;

  /// Whether grouping 0 has one column, and enough rows in a level that it pays to take them as a vector.
  bool hasLongScalarRuns() const { return groupings[0].width == 1 && rows >= 8 * groupings[0].levels; }
  /// The part of a value for each sorted row that belongs to a level of grouping 0.
  ConstVectorView runOf(ConstVectorView values, Index level) const {
    return values.segment(starts[level], starts[level + 1] - starts[level]);
  }

  /// A grouping's block-diagonal Λ, column-major.
  Vector lambdaOf(Index grouping, const Lambdas& lambdas) const;
  /// effects ← Λ effects, or Λᵀ effects
  void scale(const Lambdas& lambdas, bool transposed, VectorView effects) const;
  /// The same for each row of the column-major `effects`, which has no gaps. Further columns are left alone.
  void scale(const Lambdas& lambdas, bool transposed, MatrixView effects, const Context& context) const;
  /// sums += Z effects, for the sorted rows.
  void addProduct(ConstVectorView effects, VectorView sums, const Context& context) const;
  /// effects = Zᵀ values, for the sorted rows.
  void multiplyTransposed(ConstVectorView values, VectorView effects, const Context& context) const;

  /// lme4's θ: in the given columns, each term's lower triangular factor, column by column.
  Index thetaCount() const;
  void writeTheta(const Lambdas& lambdas, VectorView theta) const;
  Lambdas lambdasOf(ConstVectorView theta) const;
  /// Λu in the given columns: for each term, a column-major levels × width matrix.
  void writeModes(const Lambdas& lambdas, ConstVectorView u, VectorView modes) const;

  Index rows = 0;
  /// The number of effects.
  Index size = 0;
  /// In the given order.
  std::vector<RandomTerm> terms;
  std::vector<Grouping> groupings;
  /// The given row for each sorted one.
  Indices order;
  /// The first sorted row of each level of grouping 0, and then the end of the last.
  Indices starts;

 private:
  /// Gives each grouping's number among the given ones.
  Indices readShapes(const RandomArrays& arrays);
  void sortRows(const RandomArrays& arrays, const Indices& sources, const Context& context);
};

}  // namespace eigenstat::core::mixed
