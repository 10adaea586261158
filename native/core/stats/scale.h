#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Missing { Skip, Propagate };
/// What becomes of a column that is constant, has under two values, or was given a scale of 0.
enum class Degenerate { NotANumber, Zero, Throw };
/// Whether anyone can see the output before the call returns.
enum class Visibility { Private, Visible };

/// out = (x − centres) / scales, as R's scale. Centres and scales are either estimated and written, or given and read.
/// `out` is x itself, or does not overlap it. A visible `out` is written whole or not at all.
void scale(ConstMatrixView x, bool estimateCentres, VectorView centres, bool estimateScales, VectorView scales,
           Missing missing, Degenerate degenerate, Visibility visibility, MatrixView out, const Context& context);

}  // namespace eigenstat::core
