#include "core/penalized/sketch.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"

namespace eigenstat::core::penalized {
namespace {

/// The Euclidean length of a vector after scaling to integers. By the Cauchy–Schwarz inequality, no partial sum of a
/// dot product of two such vectors exceeds 32 bits.
constexpr double kLength = 32000;
constexpr Index kPadding = 32;
constexpr Index kIntegersPerDouble = 4;

/// Scales and rounds `x` into `to`, which it pads with zeros. Returns the value that the integer 1 represents.
double roundToIntegers(ConstVectorView x, Span<std::int16_t> to) {
  constexpr double kRounder = 0x1.8p52;
  const double length = norm(x);
  const Index count = length > 1e-290 ? x.size : 0;
  const double factor = kLength / length;
  for (Index i = 0; i < count; ++i) {
    to[i] = static_cast<std::int16_t>(static_cast<std::int32_t>(x[i] * factor + kRounder - kRounder));
  }
  std::fill(to.begin() + count, to.end(), 0);
  return length / kLength;
}

std::int32_t dotIntegers(const std::int16_t* a, const std::int16_t* b, Index size) {
  std::int32_t sum = 0;
  for (Index i = 0; i < size; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace

Sketch::Sketch(const Columns& x, const Context& context)
    : first_(x.sparseCount),
      storage_(roundUp(x.rows, kPadding) / kIntegersPerDouble, x.denseCount()),
      steps_(x.denseCount()) {
  forColumnRanges(storage_, context, [&](Index first, Index count) {
    Vector z(x.rows);
    for (Index k = first; k < first + count; ++k) {
      const double* const cells = x.cells[first_ + k];
      const double centre = x.centres[first_ + k];
      const double unit = x.units[first_ + k];
      for (Index i = 0; i < x.rows; ++i) z[i] = (cells[i] - centre) * unit;
      steps_[k] = roundToIntegers(z, {column(k), storage_.rows * kIntegersPerDouble});
    }
  });
}

void Sketch::estimate(ConstVectorView r, VectorView estimates, VectorView errors, const Context& context) const {
  const Index size = storage_.rows * kIntegersPerDouble;
  std::vector<std::int16_t> rounded(size);
  const double step = roundToIntegers(r, rounded);
  // Each element of either vector is off by ½ at most.
  const double slack = std::sqrt(static_cast<double>(r.size)) / 2;
  const double error = 1.001 * slack * (2 * kLength + slack);
  forEachColumn(storage_, context, [&](Index k) {
    estimates[first_ + k] = step * steps_[k] * dotIntegers(column(k), rounded.data(), size);
    errors[first_ + k] = step * steps_[k] * error;
  });
}

}  // namespace eigenstat::core::penalized
