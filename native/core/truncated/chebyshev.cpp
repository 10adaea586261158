#include "core/truncated/chebyshev.h"

#include "core/dense/copy.h"

namespace eigenstat::core::truncated {

void chebyshevStep(ConstMatrixView product, ConstMatrixView current, std::optional<ConstMatrixView> previous,
                   double centre, double factor, MatrixView next, const Context& context) {
  for (const ConstMatrixView block : {product, current, previous.value_or(current), ConstMatrixView(next)}) {
    expectColumnMajor(block, next.rows, next.cols);
  }
  forEachColumn(next, context, [&](Index j) {
    const double* const image = product.at(0, j);
    const double* const own = current.at(0, j);
    const double* const before = previous ? previous->at(0, j) : nullptr;
    double* const to = next.at(0, j);
    for (Index i = 0; i < next.rows; ++i) to[i] = (image[i] - centre * own[i]) * factor - (before ? before[i] : 0);
  });
}

}  // namespace eigenstat::core::truncated
