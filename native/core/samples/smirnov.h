#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// In which direction the distribution function of x may depart from that of y.
enum class Departure { Either, Below, Above };

struct Smirnov {
  /// The greatest departure.
  double distance;
  bool hasTies;
  /// The chance of as great a one, given the ties; NaN unless it was asked for.
  double exactTail;
};

/// The two-sample Kolmogorov–Smirnov statistic of the values that are not missing. The exact tail takes time in
/// proportion to the product of the sizes, which may then be up to 10⁸.
Smirnov compareDistributions(ConstVectorView x, ConstVectorView y, Departure departure, bool exact,
                             const Context& context);

}  // namespace eigenstat::core
