#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

enum class Association { Covariance, Pearson, Spearman };
/// Which rows a pair of columns is measured on: all, those that no column misses, or those that neither misses.
enum class RowUse { Everything, Complete, Pairwise };

/// The association of each pair of x's columns, as R's cov and cor. Gives the number of rows left after `Complete`,
/// and otherwise x's.
Index associate(ConstMatrixView x, Association association, RowUse use, MatrixView out, const Context& context);

}  // namespace eigenstat::core
