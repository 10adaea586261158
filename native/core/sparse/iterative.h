#pragma once

#include <optional>

#include "core/sparse/preconditioners.h"

namespace eigenstat::core::sparse {

enum class Method { ConjugateGradient, BiCgStab, LeastSquares };

struct Convergence {
  Index iterations;
  /// ‖b − a x‖ / ‖b‖, computed afresh from x; for least squares, of the normal equations.
  double error;
};

/// Throws ERR_NO_CONVERGENCE unless the error comes within `tolerance`.
Convergence solveIteratively(Method method, SparseView a, ConstVectorView b, std::optional<ConstVectorView> guess,
                             PreconditionerKind preconditioner, double tolerance, Index maxIterations, VectorView x,
                             const Context& context);

// The same iteration for a matrix that the caller multiplies by. `state` has 16 + 3 rows + 7 cols elements.

struct IterativeProblem {
  Method method;
  Index rows;
  Index cols;
  double tolerance;
  Index maxIterations;
};

struct IterativeRequest {
  /// Whether `vector` begins with the solution. Otherwise it begins with what to multiply next.
  bool isDone;
  bool isTransposed;
  double progress;
  Index iterations;
  double error;
};

/// `vector` has an element for each row or column, whichever are more.
IterativeRequest startIteration(IterativeProblem problem, VectorView state, ConstVectorView b,
                                std::optional<ConstVectorView> guess, VectorView vector, const Context& context);
IterativeRequest resumeIteration(IterativeProblem problem, VectorView state, ConstVectorView product, VectorView vector,
                                 const Context& context);

}  // namespace eigenstat::core::sparse
