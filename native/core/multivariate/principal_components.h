#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// Why an analysis stopped. The caller builds the message, since it knows the column's name.
struct ColumnFault {
  /// −1 if there was no fault.
  Index column = -1;
  /// The row of a cell that is not finite; −1 if the fault is that the column cannot be scaled.
  Index row = -1;
  double value = 0;
};

/// R's prcomp, by the SVD of the centred and scaled x. `centres` and `scales` receive what was subtracted and divided
/// by. `sdev` has min(rows, cols) elements; `rotation` and `scores` have a column for each component wanted, and each
/// component's largest loading is positive.
ColumnFault principalComponents(ConstMatrixView x, bool centre, bool scale, VectorView centres, VectorView scales,
                                VectorView sdev, MatrixView rotation, MatrixView scores, const Context& context);

}  // namespace eigenstat::core
