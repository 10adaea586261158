#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Distribution { Normal, Uniform };

/// Element i depends on the seed and on i alone.
void fillRandom(Index seed, Distribution distribution, VectorView values, const Context& context);

}  // namespace eigenstat::core
