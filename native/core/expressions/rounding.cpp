#include "core/expressions/rounding.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "core/runtime/powers_of_ten.h"

namespace eigenstat::core {
namespace {

constexpr int kDoubleDigits = 15;
constexpr int kMaxDigits = 22;
constexpr double kLog10Of2 = 0.30102999566398120;

}  // namespace

double roundToPlaces(double value, double places) {
  const double decimals = std::floor(places + 0.5);
  if (std::isnan(decimals)) return decimals;
  if (decimals == 0) return std::nearbyint(value);
  if (!std::isfinite(value) || value == 0 || decimals > kMaxPowerOfTen) return value;
  const double size = std::abs(value);
  if (decimals + (std::logb(size) + 0.5) * kLog10Of2 > kDoubleDigits) return value;
  if (decimals < -kMaxPowerOfTen) return 0;
  const double scale = powerOfTen(static_cast<int>(decimals));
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
  if (std::abs(decimals) > kMaxPowerOfTen) {
    char text[40];
    std::snprintf(text, sizeof text, "%.*e", std::clamp(static_cast<int>(kept) - 1, 0, kMaxDigits), value);
    return std::strtod(text, nullptr);
  }
  const double scale = powerOfTen(static_cast<int>(std::abs(decimals)));
  return decimals >= 0 ? std::nearbyint(value * scale) / scale : std::nearbyint(value / scale) * scale;
}

}  // namespace eigenstat::core
