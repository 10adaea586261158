#include "core/complex/interleaved.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

double requireFiniteParts(ConstMatrixView a, const char* name, const Context& context) {
  const double largest = maxAbs(a, context);
  if (std::isnan(largest)) {
    reportNotFinite(realParts(a), name);
    reportNotFinite(imaginaryParts(a), name);
  }
  return largest;
}

double loadNormalised(ConstMatrixView a, MatrixView to, const Context& context) {
  expectColumnMajor(to, a.rows, a.cols);
  Vector maxima(a.cols);
  forEachColumn(a, context, [&](Index j) {
    copyTile(a.middleCols(j, 1), to.middleCols(j, 1));
    maxima[j] = maxAbs(to.col(j));
  });
  const double largest = maxAbs(maxima);
  if (std::isnan(largest)) requireFiniteParts(to, "$a", context);
  return normalise(to, largest, context);
}

}  // namespace eigenstat::core
