#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Does the work of hessenbergQr with one bulge at a time, on one thread. That is the faster way for a small matrix.
void doubleShiftQr(MatrixView h, MatrixView basis, const Context& context);

}  // namespace eigenstat::core
