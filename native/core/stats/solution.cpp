#include "core/stats/solution.h"

#include "core/dense/matrix_vector.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

double Solution::condition() const { return norm({root.data, root.rows * root.cols}); }

Vector Solution::stepFor(ConstVectorView gradient) const {
  Vector halfway(root.cols);
  Vector step(root.rows);
  dotColumns(root, gradient, halfway);
  addColumns(1, root, halfway, step);
  return step;
}

Vector Solution::usersCoefficients() const {
  Vector result = coefficients;
  for (Index j = 0; j < root.rows; ++j) result[j] /= lengths[j];
  return result;
}

void Solution::report(double s, VectorView estimates, VectorView se, std::optional<MatrixView> usersRoot) const {
  if (usersRoot) expect(usersRoot->rows == root.rows && usersRoot->cols >= rank(), "room for the covariance's root");
  Vector row(rank());
  for (Index j = 0; j < root.rows; ++j) {
    for (Index k = 0; k < rank(); ++k) row[k] = root(j, k);
    se[j] = s / lengths[j] * norm(row);
    for (Index k = 0; usersRoot && k < rank(); ++k) (*usersRoot)(j, k) = row[k] / lengths[j];
  }
  for (const Index j : dropped) estimates[j] = se[j] = kNaN;
}

}  // namespace eigenstat::core
