#include "core/sparse/preconditioners.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/sparse/rearrange.h"
#include "core/sparse/refinement.h"

namespace eigenstat::core::sparse {
namespace {

/// As in Eigen, a zero counts as 1.
Preconditioner dividingBy(Vector divisors) {
  for (double& divisor : divisors) divisor = std::isfinite(1 / divisor) ? 1 / divisor : 1;
  // A constant diagonal preconditioner has no effect, so use none.
  if (std::equal(divisors.begin() + 1, divisors.end(), divisors.begin())) return {};
  return {std::move(divisors), {}};
}

}  // namespace

Preconditioner preconditionerFor(const Compressed& a, PreconditionerKind kind, const Context& context) {
  if (kind == PreconditionerKind::None) return {};
  if (kind == PreconditionerKind::IncompleteLu) {
    requireEntriesEverywhere(a);
    return incompleteLu(a, context);
  }
  if (kind == PreconditionerKind::IncompleteCholesky) return incompleteCholesky(a, context);
  Vector divisors = filled<double>(a.cols);
  diagonal(a, divisors);
  return dividingBy(std::move(divisors));
}

Preconditioner normalPreconditionerFor(const Compressed& a, PreconditionerKind kind) {
  if (kind == PreconditionerKind::None) return {};
  expect(kind == PreconditionerKind::Diagonal, "a diagonal preconditioner, or none");
  Vector squares(a.cols);
  for (Index j = 0; j < a.cols; ++j) forEntries(a, j, [&](Index, double value) { squares[j] += value * value; });
  return dividingBy(std::move(squares));
}

}  // namespace eigenstat::core::sparse
