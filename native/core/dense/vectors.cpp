#include "core/dense/vectors.h"

#include <algorithm>
#include <cmath>

#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// Σ over i of a term, as `add(sum, i)` on packets and `addOne(sum, i)` on what is left. Four sums hide the latency.
template <class Add, class AddOne>
double accumulate(Index size, const Add& add, const AddOne& addOne) {
  Packet sums[4] = {broadcast(0), broadcast(0), broadcast(0), broadcast(0)};
  Index i = 0;
  for (; i + 4 * kLanes <= size; i += 4 * kLanes) {
    for (Index k = 0; k < 4; ++k) sums[k] = add(sums[k], i + k * kLanes);
  }
  for (; i + kLanes <= size; i += kLanes) sums[0] = add(sums[0], i);
  double sum = sumOf((sums[0] + sums[1]) + (sums[2] + sums[3]));
  for (; i < size; ++i) sum = addOne(sum, i);
  return sum;
}

}  // namespace

double normalisingFactor(double magnitude) {
  return magnitude > 0 ? std::ldexp(1.0, -std::clamp(std::ilogb(magnitude), -1022, 1022)) : 1;
}

double dot(ConstVectorView x, ConstVectorView y) {
  return accumulate(
      x.size, [=](Packet sum, Index i) { return pmadd(load(&x[i]), load(&y[i]), sum); },
      [=](double sum, Index i) { return sum + x[i] * y[i]; });
}

double sumAbs(ConstVectorView x) {
  return accumulate(
      x.size, [=](Packet sum, Index i) { return sum + pabs(load(&x[i])); },
      [=](double sum, Index i) { return sum + std::abs(x[i]); });
}

double weightedSumAbs(ConstVectorView x, ConstVectorView weights) {
  return accumulate(
      x.size, [=](Packet sum, Index i) { return pmadd(pabs(load(&x[i])), load(&weights[i]), sum); },
      [=](double sum, Index i) { return sum + std::abs(x[i]) * weights[i]; });
}

double maxAbs(ConstVectorView x) {
  // x − x is 0, or NaN where x is not finite; a maximum alone could drop a NaN.
  Packet largest = broadcast(0);
  Packet poison = broadcast(0);
  const Index whole = wholePackets(x.size);
  for (Index i = 0; i < whole; i += kLanes) {
    const Packet value = load(&x[i]);
    largest = pmax(largest, pabs(value));
    poison += value - value;
  }
  double result = maxOf(largest);
  double zero = sumOf(poison);
  for (Index i = whole; i < x.size; ++i) {
    result = std::max(result, std::abs(x[i]));
    zero += x[i] - x[i];
  }
  return result + zero;
}

double norm(ConstVectorView x) {
  const double squares = dot(x, x);
  if (isSafeSumOfSquares(squares)) return std::sqrt(squares);
  const double largest = maxAbs(x);
  if (!(largest > 0)) return largest;
  const double factor = normalisingFactor(largest);
  double scaled = 0;
  for (const double value : x) scaled += (value * factor) * (value * factor);
  return std::sqrt(scaled) / factor;
}

void addScaled(double factor, ConstVectorView x, VectorView y) {
  const Index whole = wholePackets(x.size);
  for (Index i = 0; i < whole; i += kLanes) store(&y[i], pmadd(broadcast(factor), load(&x[i]), load(&y[i])));
  for (Index i = whole; i < x.size; ++i) y[i] += factor * x[i];
}

void multiplyBy(double factor, VectorView x) {
  for (double& value : x) value *= factor;
}

void multiplyEach(ConstVectorView factors, VectorView x) {
  for (Index i = 0; i < x.size; ++i) x[i] *= factors[i];
}

void divideBy(double divisor, VectorView x) {
  for (double& value : x) value /= divisor;
}

Rotation::Rotation(double x, double y) : c(1), s(0), length(x) {
  if (y == 0) return;
  const double factor = isSafeSumOfSquares(x * x + y * y) ? 1 : normalisingFactor(std::max(std::abs(x), std::abs(y)));
  x *= factor;
  y *= factor;
  length = std::sqrt(x * x + y * y);
  c = x / length;
  s = y / length;
  length /= factor;
}

void Rotation::apply(VectorView x, VectorView y) const {
  const double cosine = c;
  const double sine = s;
  for (Index i = 0; i < x.size; ++i) {
    const double first = x[i];
    x[i] = cosine * first + sine * y[i];
    y[i] = cosine * y[i] - sine * first;
  }
}

}  // namespace eigenstat::core
