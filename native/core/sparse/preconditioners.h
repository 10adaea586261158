#pragma once

#include <functional>

#include "core/sparse/compressed.h"

namespace eigenstat::core::sparse {

enum class PreconditionerKind { None, Diagonal, IncompleteCholesky, IncompleteLu };

/// A rough inverse: element-wise weights, a solve with incomplete factors, or neither.
struct Preconditioner {
  bool isIdentity() const { return weights.empty() && !solve; }

  Vector weights;
  std::function<void(ConstVectorView from, VectorView to)> solve;
};

/// For a square matrix whose entries are at most near 1, as for the two below.
Preconditioner preconditionerFor(const Compressed& a, PreconditionerKind kind, const Context& context);

/// For aᵀa.
Preconditioner normalPreconditionerFor(const Compressed& a, PreconditionerKind kind);

/// Incomplete Cholesky on the pattern of the symmetric a. The diagonal is increased until the factor exists.
Preconditioner incompleteCholesky(const Compressed& a, const Context& context);

/// Incomplete LU without pivoting. It keeps the largest entries, about ten times as many as a has.
Preconditioner incompleteLu(const Compressed& a, const Context& context);

}  // namespace eigenstat::core::sparse
