#pragma once

#include "core/models/meat.h"

// Quantities computed from a sandwich covariance V = scale² R M Rᵀ, which meat.h describes.
namespace eigenstat::core {

/// L V Lᵀ, or V without `l`, apart from what addPairs adds. Unless `hasMeat`, M is the identity.
void expandCovariance(Bread bread, bool hasMeat, Meat meat, double scale, std::optional<ConstMatrixView> l,
                      MatrixView covariance, const Context& context);

/// Adds the cross terms between different absorbed columns that occur in the same group, which Meat leaves out.
void addPairs(ConstVectorView diagonal, Entries entries, double weight, double scale, std::optional<ConstMatrixView> l,
              MatrixView covariance, const Context& context);

/// The square roots of V's diagonal. A negative variance gives NaN, or 0 if `isSemidefinite`, as it is then rounding.
void coefficientErrors(Bread bread, Meat meat, double scale, bool isSemidefinite, VectorView errors,
                       const Context& context);

/// The same for the linear predictor of each row of a design.
void rowErrors(DesignArrays arrays, Bread bread, Meat meat, double scale, bool isSemidefinite, VectorView errors,
               const Context& context);

/// vᵀ V⁻¹ v, for the elements of `values` and the rows and columns of `covariance` that are `chosen`. It is NaN where
/// that part of V is singular to within rounding, or indefinite.
double waldStatistic(ConstVectorView values, ConstMatrixView covariance, ConstIndexView chosen, const Context& context);

}  // namespace eigenstat::core
