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

}  // namespace eigenstat::core
