#pragma once

#include <optional>

#include "core/distributions/probability.h"

namespace eigenstat::core::distributions {

/// The tail of |T|, where the degrees of freedom are many or infinite and t is not far out. It needs no set-up, and is
/// several times quicker than the continued fraction there.
std::optional<Tail> expandedAbsoluteT(double t, double df);

}  // namespace eigenstat::core::distributions
