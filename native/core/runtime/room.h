#pragma once

#include "core/runtime/views.h"

namespace eigenstat::core::memory {

/// Whether so many more bytes could be allocated and filled now. Unlike a claim, it holds nothing for the caller.
bool hasRoom(double bytes);

}  // namespace eigenstat::core::memory
