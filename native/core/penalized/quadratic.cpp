#include "core/penalized/quadratic.h"

#include <cmath>

#include "core/dense/vectors.h"

namespace eigenstat::core::penalized {

double Penalty::at(ConstVectorView beta) const {
  double sum = 0;
  for (Index j = 0; j < beta.size; ++j) {
    if (beta[j] != 0) sum += l1[j] * std::abs(beta[j]) + l2[j] * beta[j] * beta[j] / 2;
  }
  return sum;
}

double Penalty::change(ConstVectorView from, ConstVectorView to) const {
  double sum = 0;
  for (Index j = 0; j < to.size; ++j) {
    if (to[j] == from[j]) continue;
    sum += l1[j] * (std::abs(to[j]) - std::abs(from[j])) + l2[j] * (to[j] - from[j]) * (to[j] + from[j]) / 2;
  }
  return sum;
}

double squaredLength(const Quadratic& quadratic, ConstIndexView list, ConstVectorView x) {
  double sum = 0;
  for (Index k = 0; k < list.size; ++k) sum += quadratic.curvature(list[k]) * x[k] * x[k];
  return sum;
}

Support::Support(ConstVectorView x) {
  for (Index j = 0; j < x.size; ++j) {
    if (x[j] == 0) continue;
    list.push_back(static_cast<std::int32_t>(j));
    values.push_back(x[j]);
  }
}

void GramQuadratic::addColumns(double factor, ConstIndexView list, ConstVectorView d, VectorView y) const {
  const Context sized = context_.sizedFor(productWork(y.size, list.size, 1));
  sized.parallelRanges(y.size, roundUp(ceilDiv(y.size, sized.threads()), 64), [&](Index first, Index count) {
    for (Index k = 0; k < list.size; ++k) {
      addScaled(factor * d[k], hessian.col(list[k]).segment(first, count), y.segment(first, count));
    }
  });
}

void GramQuadratic::addProduct(double factor, ConstVectorView d, VectorView y) const {
  const Support support(d);
  addColumns(factor, support.list, support.values, y);
}

void GramQuadratic::move(Index j, double step) { addScaled(-step, hessian.col(j), allSlopes); }

void GramQuadratic::slopes(ConstIndexView list, VectorView result) const {
  for (Index k = 0; k < list.size; ++k) result[k] = allSlopes[list[k]];
}

void GramQuadratic::moveAll(ConstIndexView list, ConstVectorView steps) { addColumns(-1, list, steps, allSlopes); }

void GramQuadratic::times(ConstIndexView list, ConstVectorView d, VectorView result) {
  Vector product(hessian.rows);
  addColumns(1, list, d, product);
  for (Index k = 0; k < list.size; ++k) result[k] = product[list[k]];
}

void GramQuadratic::block(ConstIndexView rows, ConstIndexView cols, MatrixView result) const {
  for (Index j = 0; j < cols.size; ++j) {
    for (Index i = 0; i < rows.size; ++i) result(i, j) = hessian(rows[i], cols[j]);
  }
}

}  // namespace eigenstat::core::penalized
