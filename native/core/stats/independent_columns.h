#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// The longest column next, as Eigen has it, or the columns in order, as R has it.
enum class Pivoting { Norm, Order };
/// Whether the required columns are projected out of the others first, or only moved to the front.
enum class KeepStrategy { Project, Reorder };

/// Writes the indices of a largest set of independent columns that includes `required` to the front of `kept`, in the
/// order chosen, and gives their count. Throws ERR_VALUE where a required column cannot be kept.
Index independentColumns(ConstMatrixView x, double tol, Pivoting pivoting, ConstIndexView required,
                         KeepStrategy strategy, IndexView kept, const Context& context);

}  // namespace eigenstat::core
