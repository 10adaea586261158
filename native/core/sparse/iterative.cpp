#include "core/sparse/iterative.h"

#include "core/sparse/iteration.h"
#include "core/sparse/rearrange.h"
#include "core/sparse/symmetric.h"

namespace eigenstat::core::sparse {
namespace {

/// Rejects a matrix whose diagonal shows that it is not positive definite, which a diagonal preconditioner would hide.
void requirePositiveDiagonal(const Compressed& a) {
  for (Index j = 0; j < a.cols; ++j) {
    double own = 0;
    bool isEmpty = true;
    forEntries(a, j, [&](Index i, double value) {
      own = i == j ? value : own;
      isEmpty &= value == 0;
    });
    if (own > 0 || isEmpty) continue;
    throw Error(kNotPositiveDefinite, "expected $a to be positive definite; got ", own, " on the diagonal in column ",
                j);
  }
}

/// What the caller of an operator does next.
IterativeRequest handOver(const Iteration& iteration, const IterativeProblem& problem, VectorView vector) {
  expectSize(vector, std::max(problem.rows, problem.cols));
  if (iteration.isDone()) {
    const auto [iterations, error] = iteration.finish(vector.head(problem.cols));
    return {true, false, 1, iterations, error};
  }
  const Iteration::Request request = iteration.request();
  std::copy(request.from.begin(), request.from.end(), vector.begin());
  return {false, request.isTransposed, iteration.progress(), 0, 0};
}

}  // namespace

Convergence solveIteratively(Method method, SparseView a, ConstVectorView b, std::optional<ConstVectorView> guess,
                             PreconditionerKind preconditioner, double tolerance, Index maxIterations, VectorView x,
                             const Context& context) {
  expect(a.rows > 0 && a.cols > 0, "a matrix with a row and a column");
  expectSize(b, a.rows);
  expectSize(x, a.cols);
  requireMemory(80 * static_cast<double>(a.cols), "the iteration's vectors");
  Compressed matrix = loadFinite(a);
  if (method != Method::LeastSquares) expectSquare(matrix);
  const bool isSymmetric = method == Method::ConjugateGradient;
  if (isSymmetric) {
    matrix = symmetrise(std::move(matrix));
    requirePositiveDiagonal(matrix);
  } else if (preconditioner == PreconditionerKind::IncompleteCholesky) {
    // Checked here, while a message can still quote the user's numbers.
    symmetrise(matrix, Halves::Both);
  }
  const Index exponent = normalise(matrix.values);
  const Compressed byRows = isSymmetric ? Compressed() : transposed(matrix);
  const Preconditioner m = method == Method::LeastSquares ? normalPreconditionerFor(matrix, preconditioner)
                                                          : preconditionerFor(matrix, preconditioner, context.quiet());

  const Workspace cells(Iteration::cellsFor(a.rows, a.cols), 1);
  Iteration iteration({method, a.rows, a.cols, tolerance, maxIterations}, cells.col(0),
                      {isSymmetric ? &matrix : &byRows, &matrix}, m, context);
  iteration.start(b, guess, exponent);
  while (!iteration.isDone()) iteration.advance();
  return iteration.finish(x);
}

IterativeRequest startIteration(IterativeProblem problem, VectorView state, ConstVectorView b,
                                std::optional<ConstVectorView> guess, VectorView vector, const Context& context) {
  const Preconditioner none;
  Iteration iteration(problem, state, {}, none, context.quiet());
  iteration.start(b, guess, std::nullopt);
  return handOver(iteration, problem, vector);
}

IterativeRequest resumeIteration(IterativeProblem problem, VectorView state, ConstVectorView product, VectorView vector,
                                 const Context& context) {
  const Preconditioner none;
  Iteration iteration(problem, state, {}, none, context.quiet());
  iteration.receive(product);
  iteration.advance();
  return handOver(iteration, problem, vector);
}

}  // namespace eigenstat::core::sparse
