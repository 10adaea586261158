#include "core/expressions/rounding.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace eigenstat::core {
namespace {

constexpr int kDoubleDigits = 15;
constexpr int kMaxPower = 308;
constexpr int kMaxDigits = 22;
constexpr double kLog10Of2 = 0.30102999566398120;

/// From a table parsed with strtod, because std::pow is not always correctly rounded.
double powerOfTen(double exponent) {
  static const std::vector<double> powers = [] {
    std::vector<double> parsed;
    for (int k = -kMaxPower; k <= kMaxPower; ++k) {
      parsed.push_back(std::strtod(("1e" + std::to_string(k)).c_str(), nullptr));
    }
    return parsed;
  }();
  return powers[static_cast<std::size_t>(exponent + kMaxPower)];
}

}  // namespace

double roundToPlaces(double value, double places) {
  const double decimals = std::floor(places + 0.5);
  if (std::isnan(decimals)) return decimals;
  if (decimals == 0) return std::nearbyint(value);
  if (!std::isfinite(value) || value == 0 || decimals > kMaxPower) return value;
  const double size = std::abs(value);
  if (decimals + (std::logb(size) + 0.5) * kLog10Of2 > kDoubleDigits) return value;
  if (decimals < -kMaxPower) return 0;
  const double scale = powerOfTen(decimals);
  const double units = std::floor(size * scale);
  const double below = units / scale;
  const double above = std::ceil(size * scale) / scale;
  const double down = size - below;
  const double up = above - size;
  return std::copysign(down < up || (down == up && std::fmod(units, 2) == 0) ? below : above, value);
}

double roundToDigits(double value, double digits) {
  if (std::isnan(digits)) return digits;
  const double kept = std::max(1.0, std::floor(digits + 0.5));
  if (!std::isfinite(value) || value == 0 || kept > kMaxDigits) return value;
  const double decimals = kept - 1 - std::floor(std::log10(std::abs(value)));
  if (std::abs(decimals) > kMaxPower) {
    char text[40];
    std::snprintf(text, sizeof text, "%.*e", std::clamp(static_cast<int>(kept) - 1, 0, kMaxDigits), value);
    return std::strtod(text, nullptr);
  }
  const double scale = powerOfTen(std::abs(decimals));
  return decimals >= 0 ? std::nearbyint(value * scale) / scale : std::nearbyint(value / scale) * scale;
}

}  // namespace eigenstat::core
