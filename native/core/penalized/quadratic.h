#pragma once

#include "core/penalized/columns.h"

namespace eigenstat::core::penalized {

/// Σ l1 |β| + ½ l2 β². A coefficient whose `l1` is infinite stays 0.
struct Penalty {
  double at(ConstVectorView beta) const;
  /// at(to) − at(from), without the cancellation.
  double change(ConstVectorView from, ConstVectorView to) const;

  double lambda = 0;
  Vector l1;
  Vector l2;
};

/// A convex quadratic with Hessian H, and a point on it that can be moved. A slope is the negative of a derivative. A
/// list names coordinates, and the vectors that go with it have an element for each of them.
class Quadratic {
 public:
  virtual ~Quadratic() = default;

  virtual double curvature(Index j) const = 0;
  virtual double slope(Index j) const = 0;
  virtual void move(Index j, double step) = 0;

  virtual void slopes(ConstIndexView list, VectorView result) const = 0;
  virtual void moveAll(ConstIndexView list, ConstVectorView steps) = 0;
  /// result = H[list, list] d
  virtual void times(ConstIndexView list, ConstVectorView d, VectorView result) = 0;
  /// result = H[rows, cols]
  virtual void block(ConstIndexView rows, ConstIndexView cols, MatrixView result) const = 0;

  /// The work of `times` and of a square `block`, in cells read.
  virtual double timesCost(ConstIndexView list) const = 0;
  virtual double blockCost(ConstIndexView list) const = 0;
};

/// A quadratic whose Hessian is stored as a matrix.
class GramQuadratic final : public Quadratic {
 public:
  explicit GramQuadratic(const Context& context) : context_(context.quiet()) {}

  double curvature(Index j) const override { return hessian(j, j); }
  double slope(Index j) const override { return allSlopes[j]; }
  void move(Index j, double step) override;
  void slopes(ConstIndexView list, VectorView result) const override;
  void moveAll(ConstIndexView list, ConstVectorView steps) override;
  void times(ConstIndexView list, ConstVectorView d, VectorView result) override;
  void block(ConstIndexView rows, ConstIndexView cols, MatrixView result) const override;
  double timesCost(ConstIndexView list) const override { return productWork(hessian.rows, list.size, 1) / 2; }
  double blockCost(ConstIndexView list) const override { return productWork(list.size, list.size, 1); }

  /// y += factor · H d, where d has every coordinate.
  void addProduct(double factor, ConstVectorView d, VectorView y) const;

  MatrixView hessian;
  Vector allSlopes;

 private:
  void addColumns(double factor, ConstIndexView list, ConstVectorView d, VectorView y) const;

  const Context context_;
};

/// Σ curvature · x², where x goes with the list.
double squaredLength(const Quadratic& quadratic, ConstIndexView list, ConstVectorView x);

/// The elements that are not 0, and their places.
struct Support {
  explicit Support(ConstVectorView x);

  Indices list;
  Vector values;
};

}  // namespace eigenstat::core::penalized
