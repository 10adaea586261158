#pragma once

#include "core/runtime/context.h"
#include "core/stats/moments.h"

namespace eigenstat::core {

/// A column's moments after multiplying it by `factor`, a power of two that keeps its squares in range.
struct ColumnSummary {
  /// Empty for a column that holds an infinity.
  Moments moments;
  double factor = 1;
  bool hasMissing = false;
  bool hasInfinite = false;

  bool isFinite() const { return !hasMissing && !hasInfinite; }
  double deviation(double cell) const { return cell * factor - moments.centre; }
};

std::vector<ColumnSummary> summariseColumns(ConstMatrixView x, const Context& context);

}  // namespace eigenstat::core
