// Roots of 1 + Σ z²ᵢ / (poleᵢ − x) by the "middle way" of Li, LAPACK Working Note 89, kept inside a bracket. The
// vectors use the z for which the computed roots are exact, which keeps them orthogonal: Gu and Eisenstat, "A stable
// and efficient algorithm for the rank-one modification of the symmetric eigenproblem" (1994).
#include "core/spectral/secular.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

struct Poles {
  /// Pole i less pole j, to full relative accuracy.
  double gap(Index i, Index j) const { return (at[i] - at[j]) * (squared ? at[i] + at[j] : 1); }
  double valueAt(Index origin, double offset) const {
    return squared ? std::sqrt(at[origin] * at[origin] + offset) : at[origin] + offset;
  }

  ConstVectorView at;
  bool squared;
};

/// The terms of some poles, and their derivative.
struct Terms {
  Terms(ConstVectorView gaps, ConstVectorView z, double x) {
    Packet values = broadcast(0);
    Packet slopes = broadcast(0);
    const Index whole = wholePackets(z.size);
    for (Index i = 0; i < whole; i += kLanes) {
      const Packet ratio = load(&z[i]) / (load(&gaps[i]) - broadcast(x));
      values = pmadd(ratio, load(&z[i]), values);
      slopes = pmadd(ratio, ratio, slopes);
    }
    value = sumOf(values);
    slope = sumOf(slopes);
    for (Index i = whole; i < z.size; ++i) {
      const double ratio = z[i] / (gaps[i] - x);
      value += ratio * z[i];
      slope += ratio * ratio;
    }
  }

  double value;
  double slope;
};

/// Bisects between two numbers of the same sign, using their geometric mean while they are far apart.
double bisect(double near, double far) {
  if (near == 0) return far / 256;
  return far / near > 4 ? near * std::sqrt(far / near) : (near + far) / 2;
}

/// The root that lies between 0 and `far`, where the gaps are measured from the pole `origin`. Poles `split` − 1 and
/// `split`, one of which is the origin, stand in for all those on their side.
double findOffset(ConstVectorView gaps, ConstVectorView z, Index origin, Index split, double far) {
  const double other = gaps[origin == split ? split - 1 : split];
  const bool betweenPoles = (other > 0) == (far > 0);
  double near = 0;
  double x = far;
  // After the first steps, every other step bisects, which reaches full precision well within this limit.
  for (int step = 0; step < 300; ++step) {
    const Terms below(gaps.head(split), z.head(split), x);
    const Terms above(gaps.from(split), z.from(split), x);
    const double f = 1 + below.value + above.value;
    if (std::abs(f) <= 2 * kEpsilon * (1 + std::abs(below.value) + std::abs(above.value))) break;
    ((f > 0) == (x > 0) ? far : near) = x;
    if (std::abs(far - near) <= 2 * kEpsilon * std::abs(far)) break;

    // The root of c − own / x + others / (other − x), solved for x itself, since a correction to x could cancel.
    const double ownSlope = origin == split ? above.slope : below.slope;
    const double otherSlope = origin == split ? below.slope : above.slope;
    const double c = f + x * ownSlope - (other - x) * otherSlope;
    const double own = x * x * ownSlope;
    const double b = c * other + own + (other - x) * (other - x) * otherSlope;
    const double root = std::sqrt(std::abs(b * b - 4 * c * own * other)) * (betweenPoles ? 1 : -1);
    const double next = b * root > 0 ? 2 * own * other / (b + root) : (b - root) / (2 * c);
    if (std::abs(next - x) <= kEpsilon * std::abs(x)) break;
    const bool inside = next > std::min(near, far) && next < std::max(near, far);
    x = inside && (step < 12 || step % 2 == 0) ? next : bisect(near, far);
  }
  return x;
}

/// Returns value j, and leaves each pole minus root j in `gaps`. The root is found as an offset from its nearer pole,
/// so that these differences stay accurate.
double solveRoot(const Poles& poles, ConstVectorView z, Index j, VectorView gaps) {
  const auto measureFrom = [&](Index origin) {
    for (Index i = 0; i < z.size; ++i) gaps[i] = poles.gap(i, origin);
    return origin;
  };
  Index origin = measureFrom(j);
  double offset;
  if (z.size == 1) {
    offset = z[0] * z[0];
  } else if (j + 1 == z.size) {
    offset = findOffset(gaps, z, origin, j, dot(z, z));
  } else {
    const double half = gaps[j + 1] / 2;
    if (1 + Terms(gaps, z, half).value < 0) origin = measureFrom(j + 1);
    offset = findOffset(gaps, z, origin, j + 1, origin == j ? half : -half);
  }
  for (double& gap : gaps) gap -= offset;
  return poles.valueAt(origin, offset);
}

}  // namespace

void solveSecular(Spectrum spectrum, ConstVectorView at, ConstVectorView z, VectorView values, MatrixView vectors,
                  const Context& context) {
  constexpr Index kPerTask = 64;
  const Poles poles{at, spectrum == Spectrum::SingularValues};
  const Index n = z.size;
  context.parallelRanges(n, kPerTask, [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) values[j] = solveRoot(poles, z, j, vectors.col(j));
  });
  context.quiet().parallelRanges(n, kPerTask, [&](Index first, Index count) {
    double exact[kPerTask];
    std::fill_n(exact, count, 1.0);
    for (Index j = 0; j < n; ++j) {
      for (Index i = first; i < first + count; ++i) exact[i - first] *= vectors(i, j) / (i == j ? -1 : poles.gap(i, j));
    }
    for (Index i = 0; i < count; ++i) exact[i] = std::copysign(std::sqrt(std::abs(exact[i])), z[first + i]);
    for (Index j = 0; j < n; ++j) {
      for (Index i = first; i < first + count; ++i) vectors(i, j) = exact[i - first] / vectors(i, j);
    }
  });
}

}  // namespace eigenstat::core
