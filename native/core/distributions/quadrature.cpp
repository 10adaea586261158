#include "core/distributions/quadrature.h"

#include <array>

namespace eigenstat::core::distributions {
namespace {

/// A value below this fraction of the peak's height is negligible.
constexpr double kNegligible = 1e-17;

struct Peak {
  double at;
  double logHeight;
  /// A power of two, within which the log falls by no more than about 2.
  double width;

  /// The relative noise in the integrand, from the rounding of its log.
  double noise() const { return 16 * kEpsilon * std::abs(logHeight); }
  /// Whether the log height is so large that its rounding error exceeds the effect of the peak's width.
  bool isWidthNegligible() const { return !(noise() < 1); }
};

Peak findPeak(const LogIntegrand& logF, double guess, double step) {
  int exponent = 0;
  std::frexp(step, &exponent);
  Peak peak{0, 0, std::ldexp(1.0, exponent)};
  peak.at = std::round(guess / peak.width) * peak.width;
  peak.logHeight = logF(peak.at);
  bool isBracketed = false;
  for (int round = 0; round < 2200; ++round) {
    const double left = logF(peak.at - peak.width);
    const double right = logF(peak.at + peak.width);
    if (std::max(left, right) > peak.logHeight) {
      peak.at += left > right ? -peak.width : peak.width;
      peak.logHeight = std::max(left, right);
      if (!isBracketed) peak.width *= 2;
    } else if (peak.logHeight - std::min(left, right) > 2.5 + peak.noise()) {
      isBracketed = true;
      peak.width /= 2;
    } else {
      break;
    }
  }
  return peak;
}

constexpr int kOrder = 24;

struct ClenshawCurtis {
  std::array<double, kOrder + 1> nodes{}, weights{}, coarseWeights{};

  ClenshawCurtis() {
    for (int k = 0; k <= kOrder; ++k) {
      nodes[k] = std::cos(kPi * k / kOrder);
      weights[k] = weight(k, kOrder);
      if (k % 2 == 0) coarseWeights[k] = weight(k / 2, kOrder / 2);
    }
  }

 private:
  static constexpr double kPi = 3.14159265358979323846;

  static double weight(int k, int order) {
    double sum = 1;
    for (int j = 2; j <= order; j += 2) sum -= (j == order ? 1 : 2) * std::cos(kPi * j * k / order) / (j * j - 1);
    return (k == 0 || k == order ? 1 : 2) * sum / order;
  }
};

/// The integral of f over middle ± radius. `splits` is how many more times the whole integral may split a panel.
template <class F>
double integratePanel(const F& f, double middle, double radius, double tolerance, int& splits) {
  static const ClenshawCurtis rule;
  double fine = 0;
  double coarse = 0;
  for (int k = 0; k <= kOrder; ++k) {
    const double value = f(middle + radius * rule.nodes[k]);
    fine += rule.weights[k] * value;
    coarse += rule.coarseWeights[k] * value;
  }
  if (!(std::abs(fine - coarse) * radius > tolerance) || --splits < 0) return fine * radius;
  const double left = integratePanel(f, middle - radius / 2, radius / 2, tolerance, splits);
  return left + integratePanel(f, middle + radius / 2, radius / 2, tolerance, splits);
}

}  // namespace

Scaled integrateSmooth(const LogIntegrand& logF, double guess, double step) {
  const Peak peak = findPeak(logF, guess, step);
  if (peak.isWidthNegligible()) return {peak.logHeight};
  // Adds the points at ±first, ±(first + spacing), … from the peak.
  const auto sumOutwards = [&](double first, double spacing) {
    double sum = 0;
    for (const double direction : {-1.0, 1.0}) {
      double term = 1;
      for (int k = 0; k < 20000 && term > kNegligible; ++k)
        sum += term = std::exp(logF(peak.at + direction * (first + k * spacing)) - peak.logHeight);
    }
    return sum;
  };
  double spacing = peak.width;
  double sum = 1 + sumOutwards(spacing, spacing);
  for (int level = 0; level < 6; ++level) {
    const double between = sumOutwards(spacing / 2, spacing);
    const bool hasConverged = !(std::abs(between - sum) > (1e-8 + peak.noise()) * sum);
    sum += between;
    spacing /= 2;
    if (hasConverged) break;
  }
  return {peak.logHeight, sum * spacing};
}

Scaled integrateAdaptively(const LogIntegrand& logF, double guess, double step) {
  const Peak peak = findPeak(logF, guess, step);
  if (peak.isWidthNegligible()) return {peak.logHeight};
  const auto f = [&](double x) { return std::exp(logF(x) - peak.logHeight); };
  double sum = 0;
  int splits = 200;
  for (const double direction : {-1.0, 1.0}) {
    double edge = peak.at;
    for (double radius = peak.width; radius < kLargest / 8; radius *= 2) {
      // This tolerance bounds the error of the coarse rule; the fine rule's is far smaller.
      const double tolerance = (1e-11 + peak.noise()) * std::max(sum, peak.width);
      sum += integratePanel(f, edge + direction * radius, radius, tolerance, splits);
      edge += 2 * direction * radius;
      if (!(f(edge) * radius > kNegligible * sum)) break;
    }
  }
  return {peak.logHeight, sum};
}

LogScaleDensity::LogScaleDensity(double df)
    : shape_(df / 2), logPeak_(kLogTwo + std::log(shape_) + logPoissonDensity(shape_, shape_)) {}

double LogScaleDensity::log(double u) const {
  const double gap = std::expm1(2 * u);
  return logPeak_ - shape_ * halfDeviance(1, gap, [u] { return 2 * u; });
}

}  // namespace eigenstat::core::distributions
