#pragma once

#include <cstdint>

#include "core/runtime/views.h"

namespace eigenstat::core::csv {

/// The double nearest to the digits in [first, last) × 10^exponent, where anything but a digit is passed over.
double roundDigits(const char* first, const char* last, Index exponent);
/// The double nearest to digits × 10^exponent.
double roundDecimal(std::uint64_t digits, Index exponent);

}  // namespace eigenstat::core::csv
