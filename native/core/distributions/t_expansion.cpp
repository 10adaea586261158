// With u = log(1 + t² / df) and a = df / 2 − ¼, the two tails are in proportion to the integral from u to ∞ of
// exp(−a s) h(s) / √s, where h(s) = √((s / 2) / sinh(s / 2)). Each term of the series of h gives an incomplete gamma
// function of a u, and these follow from erfc by a recurrence.
#include "core/distributions/t_expansion.h"

#include "core/distributions/normal.h"

namespace eigenstat::core::distributions {
namespace {

/// The coefficients of s², s⁴, s⁶ and s⁸ in h.
constexpr double kSeries[] = {-1.0 / 48, 1.0 / 2560, -61.0 / 7741440, 1261.0 / 7431782400};
/// Within these, the next term is below 1e-17 of the sum, and erfc does not underflow.
constexpr double kMinDf = 100;
constexpr double kMaxU = 0.1;
constexpr double kMaxExponent = 500;

}  // namespace

std::optional<Tail> expandedAbsoluteT(double t, double df) {
  if (df == kInfinity || t == 0 || std::isinf(t)) {
    if (std::abs(t) < 0.5) return Tail{true, {0, std::erf(std::abs(t) * kRootHalf)}};
    return Tail{false, normalTail(t).size.times(2)};
  }
  if (!(df >= kMinDf)) return std::nullopt;
  const double a = df / 2 - 0.25;
  const double u = std::log1p(t * t / df);
  const double z = a * u;
  if (!(u >= kMinNormal && u <= kMaxU && z <= kMaxExponent)) return std::nullopt;
  const double root = std::sqrt(z);
  // Γ(k + ½, z) / (aᵏ √π) is whole · erfc(√z) + excess.
  double whole = 1;
  double excess = 0;
  double density = root * std::exp(-z) * (1 / (kRootHalf * kRootTwoPi));
  double wholes = 1;
  double excesses = 0;
  const double inverse = 1 / a;
  for (int k = 0; k < 8; ++k) {
    whole *= (k + 0.5) * inverse;
    excess = ((k + 0.5) * excess + density) * inverse;
    density *= u;
    if (k % 2 == 0) continue;
    wholes += kSeries[k / 2] * whole;
    excesses += kSeries[k / 2] * excess;
  }
  const double correction = excesses / wholes;
  return root < 0.5 ? Tail{true, {0, std::erf(root) - correction}} : Tail{false, {0, std::erfc(root) + correction}};
}

}  // namespace eigenstat::core::distributions
