#pragma once

#include "core/runtime/context.h"

// Products with one vector, on matrices with contiguous columns: the unblocked half of every factorisation.
namespace eigenstat::core {

/// y = aᵀ x
void dotColumns(ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context = {});

/// y += factor · a x
void addColumns(double factor, ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context = {});

/// dots = aᵀ x and sum = a (base − factor · dots), reading `a` from memory once.
void dotAndAddColumns(ConstMatrixView a, ConstVectorView x, ConstVectorView base, double factor, VectorView dots,
                      VectorView sum, const Context& context);

/// y = a x, reading the lower triangle of a symmetric matrix.
void symmetricTimes(ConstMatrixView a, ConstVectorView x, VectorView y, const Context& context);

/// Applies I − tau v vᵀ, where v = (1, tail), to the matrix whose first row is `head` and whose other rows are `body`.
void reflectColumns(double tau, ConstVectorView tail, MatrixView head, MatrixView body);

/// The usual and the maximum number of columns whose updates a blocked factorisation defers.
inline constexpr Index kPanelWidth = 32;
inline constexpr Index kWidestPanel = 72;

/// An update −left · rightᵀ that a blocked factorisation has not yet made to its matrix.
struct PendingUpdate {
  /// Applies the update to one column, whose elements end with the last row of `left`.
  void applyToColumn(Index col, VectorView column) const;
  /// Corrects y = a x for the update, where x and y end with the last rows of `right` and `left`.
  void correctProduct(ConstVectorView x, VectorView y) const;
  PendingUpdate transposed() const { return {right, left}; }

  ConstMatrixView left;
  ConstMatrixView right;
};

}  // namespace eigenstat::core
