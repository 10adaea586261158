#pragma once

#include "core/runtime/views.h"

namespace eigenstat::core::memory {

/// Whether `bytes` more could be allocated and filled now. Unlike `claim`, it reserves nothing.
bool hasRoom(double bytes);

}  // namespace eigenstat::core::memory
