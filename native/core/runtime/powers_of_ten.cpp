#include "core/runtime/powers_of_ten.h"

#include <array>
#include <cstdlib>
#include <string>

namespace eigenstat::core {

double powerOfTen(int exponent) {
  static const auto powers = [] {
    std::array<double, 2 * kMaxPowerOfTen + 1> parsed{};
    for (int k = -kMaxPowerOfTen; k <= kMaxPowerOfTen; ++k) {
      parsed[k + kMaxPowerOfTen] = std::strtod(("1e" + std::to_string(k)).c_str(), nullptr);
    }
    return parsed;
  }();
  return powers[exponent + kMaxPowerOfTen];
}

}  // namespace eigenstat::core
