#pragma once

#include <optional>

#include "core/runtime/context.h"

// Fixed effects: factors that are projected out of a regression instead of being estimated as columns.
namespace eigenstat::core::effects {

using Weights = std::optional<ConstVectorView>;

/// One factor after another: each row's level, and each factor's number of levels.
struct Factors {
  /// Checks the arrays against each other, and gives the number of rows.
  Index validate(const Context& context) const;
  Index count() const { return levels.size; }
  ConstIndexView codesOf(Index k) const { return codes.segment(k * (codes.size / count()), codes.size / count()); }
  /// Where factor k starts among the levels of all; for `count()`, their number.
  Index firstLevel(Index k) const;
  /// The index of the factor with the most levels; the first one if there is a tie.
  Index largest() const;

  ConstIndexView codes;
  ConstIndexView levels;
};

/// A factor other than the largest. Its levels are numbered from `first` among those of all such factors.
struct Other {
  Index level(Index row) const { return first + codes[row]; }

  const std::int32_t* codes;
  Index first;
  Index levels;
  /// Where it starts among the levels of all the factors.
  Index firstOfAll;
};

/// Weighted rows that are sorted by the largest factor, each of whose levels makes a group.
struct GroupedRows {
  /// @param groupStarts Each group's first row, and then the number of rows.
  GroupedRows(Factors factors, ConstIndexView groupStarts, Weights rowWeights, const Context& context);

  Index groups() const { return starts.size - 1; }
  double weight(Index row) const { return weights ? weights[row] : 1; }

  const Index rows;
  const ConstIndexView starts;
  /// Null where all are 1.
  const double* const weights;
  /// Where the groups start among the levels of all the factors.
  const Index firstGroupOfAll;
  std::vector<Other> others;
  Index otherLevels = 0;
};

/// Adds to each row the values of its levels.
void addEffects(Factors factors, ConstVectorView values, VectorView sums, const Context& context);

}  // namespace eigenstat::core::effects
