#pragma once

#include "core/penalized/moments.h"
#include "core/penalized/quadratic.h"
#include "core/penalized/response.h"

namespace eigenstat::core::penalized {

/// A weighted sum of squares, held as its residuals, so that its Hessian is never stored. The intercept is always at
/// its best value, which centres the columns without touching their zeros. Needs the sparse columns by column.
class ColumnQuadratic final : public Quadratic {
 public:
  ColumnQuadratic(const Columns& x, bool hasIntercept, const Context& context);

  /// Starts from the weighted residuals r, with the weights v, which must outlive their use.
  void start(ConstVectorView r, ConstVectorView v, const RowSums& sums);
  /// Sets a column's mean and curvature. Call it for each column after the weights have changed.
  void describe(Index j, Moments moments);
  /// How far the intercept has moved since `start`.
  double interceptStep() const { return firstInterceptStep_ - shift_; }

  double curvature(Index j) const override { return curvatures_[j]; }
  double slope(Index j) const override;
  void move(Index j, double step) override;
  void slopes(ConstIndexView list, VectorView result) const override;
  void moveAll(ConstIndexView list, ConstVectorView steps) override;
  void times(ConstIndexView list, ConstVectorView d, VectorView result) override;
  void block(ConstIndexView rows, ConstIndexView cols, MatrixView result) const override;
  double timesCost(ConstIndexView list) const override;
  double blockCost(ConstIndexView list) const override;

 private:
  bool areDense(ConstIndexView list) const;
  void denseBlock(ConstIndexView rows, ConstIndexView cols, MatrixView result) const;
  /// Sets `scratch_` to the columns times d, and gives its weighted mean.
  double combine(ConstIndexView list, ConstVectorView d);

  const Columns& x_;
  const bool hasIntercept_;
  const Context context_;
  ConstVectorView v_;
  double totalWeight_ = 1;
  /// The true residuals are residuals_ + shift_ · v, so that moving the intercept takes constant time.
  Vector residuals_;
  double shift_ = 0;
  double firstInterceptStep_ = 0;
  Vector means_;
  Vector curvatures_;
  Vector scratch_;
};

}  // namespace eigenstat::core::penalized
