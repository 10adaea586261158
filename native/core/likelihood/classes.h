#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// The rows of a model of a categorical response, apart from its design.
struct ClassRows {
  /// Checks the shapes, and that each row's class is one of `classes`.
  void validate(Index rows, Index classes) const;
  bool hasCounts() const { return y.cols > 1; }
  double weight(Index i) const { return weights ? (*weights)[i] : 1; }

  /// One column with each row's class, from 0; or a column of counts for each class.
  ConstMatrixView y;
  std::optional<ConstVectorView> weights;
  std::optional<ConstMatrixView> offset;
};

struct ClassFacts {
  /// The number of classes, or −1 if there are more than the output arrays can hold.
  Index classes;
  /// The number of rows that have weight.
  Index observations;
  /// The first cell of counts, in column-major order, that is negative; or −1.
  Index faultyCell;
};

/// Writes the distinct values of `y` in ascending order, with the total weight of each, and replaces each element by
/// its position among those that have any weight. A row of a value that has none gets 0.
ClassFacts codeClasses(VectorView y, std::optional<ConstVectorView> weights, VectorView values, VectorView totals,
                       const Context& context);

/// Writes the weighted sums of the columns of `counts`, and of its rows.
ClassFacts totalCounts(ConstMatrixView counts, std::optional<ConstVectorView> weights, VectorView totals,
                       VectorView rowWeights, const Context& context);

}  // namespace eigenstat::core
