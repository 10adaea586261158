#pragma once

namespace eigenstat::core {

inline constexpr int kMaxPowerOfTen = 308;

/// The double nearest to 10^exponent, which std::pow does not always give. |exponent| is at most kMaxPowerOfTen.
double powerOfTen(int exponent);

}  // namespace eigenstat::core
