#include "core/stats/elimination.h"

#include <cmath>
#include <map>
#include <utility>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/qr.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/old_symbols.h"
#include "core/stats/triangle_methods.h"

namespace eigenstat::core {
namespace {

/// In a linear dependency, a coefficient below this fraction of the largest is rounding error.
constexpr double kNegligibleShare = 1e-7;

Index lastLarge(ConstVectorView x) {
  const double least = kNegligibleShare * maxAbs(x);
  Index last = x.size - 1;
  while (last > 0 && !(std::abs(x[last]) > least)) --last;
  return last;
}

/// Writes the sequential sums of squares of the columns of `rows`, whose last column is y. Returns the residual sum of
/// squares after the first `count` columns.
double sequentialSquaresInOrder(MatrixView rows, std::optional<ConstVectorView> lengths, double tol, Index count,
                                VectorView gains, const Context& context) {
  const MatrixView x = rows.leftCols(rows.cols - 1);
  const VectorView effects = rows.col(x.cols);
  Vector taus(std::min(x.rows, x.cols));
  Indices order(x.cols);
  const Index rank = factorOrderedQr(x, taus, order, tol, context, lengths);
  Reflectors{x, taus}.applyTransposed(asColumn(effects), context.quiet());
  fill(asColumn(gains), kNaN);
  for (Index k = 0; k < rank; ++k) gains[order[k]] = effects[k] * effects[k];
  const Index kept = std::lower_bound(order.begin(), order.begin() + rank, count) - order.begin();
  return std::pow(norm(effects.from(kept)), 2);
}

}  // namespace

Elimination::Elimination(const ReducedRows& reduction, double tol, std::optional<ConstVectorView> held,
                         const Context& context)
    : reduction_(reduction), tol_(tol), weights_(reduction.weights.begin(), reduction.weights.end()) {
  reduction.validate();
  const Context quiet = context.quiet();
  rows_ = Workspace(reduction.within.rows, reduction.within.cols);
  loadFinite(reduction.within, "the reduction", rows_, quiet);
  means_ = copyOf(reduction.means, quiet);
  if (held) hold(*held, quiet);

  Vector roots(weights_.size());
  for (std::size_t g = 0; g < roots.size(); ++g) roots[g] = std::sqrt(weights_[g]);
  Vector between(roots.size());
  for (Index j = 0; j < reduction.others(); ++j) {
    for (Index g = 0; g < reduction.groups(); ++g) between[g] = roots[g] * means_(j, g);
    lengths_.push_back(std::hypot(norm(rows_.col(j)), norm(between)));
  }
  const Workspace factored = copyOf(rows_, quiet);
  solution_ = solveFromTriangle(factored, LmMethod::OrderedQr, tol, context, ConstVectorView(lengths_));

  // The groups were eliminated first, but some columns precede them in the design. If such a column and a group are
  // linearly dependent, R drops the later one, so drop the group instead and solve again.
  const Indices groups = groupsThatDependOnEarlierColumns(factored);
  if (groups.empty()) return;
  Workspace rows = withGroups(rows_, groups, quiet);
  Solution solution =
      solveFromTriangle(copyOf(rows, quiet), LmMethod::OrderedQr, tol, quiet, ConstVectorView(lengths_));
  if (solution.rank() != solution_.rank() + static_cast<Index>(groups.size())) return;
  for (const Index g : groups) weights_[g] = 0;
  rows_ = std::move(rows);
  solution_ = std::move(solution);
}

void Elimination::hold(ConstVectorView held, const Context& context) {
  const Index others = reduction_.others();
  expectSize(held, others + reduction_.groups());
  Indices groups;
  for (Index g = 0; g < reduction_.groups(); ++g) {
    const double value = held[reduction_.absorbedAt + g];
    if (std::isnan(value) || !(weights_[g] > 0)) continue;
    means_(others, g) -= value;
    groups.push_back(static_cast<std::int32_t>(g));
  }
  if (!groups.empty()) rows_ = withGroups(rows_, groups, context);
  for (const Index g : groups) weights_[g] = 0;
  for (Index j = 0; j < others; ++j) {
    const double value = held[reduction_.columnOf(j)];
    if (std::isnan(value)) continue;
    addScaled(-value, rows_.col(j), rows_.col(others));
    fill(rows_.middleCols(j, 1), 0);
    for (Index g = 0; g < reduction_.groups(); ++g) means_(others, g) -= value * std::exchange(means_(j, g), 0);
  }
}

Workspace Elimination::withGroups(ConstMatrixView rows, const Indices& groups, const Context& context) const {
  Workspace stack(rows.rows + static_cast<Index>(groups.size()), rows.cols);
  copy(rows, stack.topRows(rows.rows), context);
  for (Index k = 0; k < stack.rows - rows.rows; ++k) {
    const double root = std::sqrt(weights_[groups[k]]);
    for (Index j = 0; j < rows.cols; ++j) stack(rows.rows + k, j) = root * means_(j, groups[k]);
  }
  return stack;
}

Indices Elimination::groupsThatDependOnEarlierColumns(ConstMatrixView factored) const {
  if (reduction_.groups() == 0) return {};
  const Indices& dropped = solution_.dropped;
  const Index early = reduction_.absorbedAt;
  // Each dropped column as a combination of the groups, in echelon form: keyed by its last group, which is unique.
  std::map<Index, Vector> dependencies;
  for (Index k = 0; k < static_cast<Index>(dropped.size()); ++k) {
    const Index j = dropped[k];
    if (j >= early || lengths_[j] == 0) continue;
    const Index keptBefore = j - std::count_if(dropped.begin(), dropped.end(), [j](Index other) { return other < j; });
    Vector combination(early);
    addColumns(-1, solution_.root.block(0, 0, early, keptBefore), factored.col(solution_.rank() + k).head(keptBefore),
               combination);
    combination[j] = 1;
    for (Index i = 0; i < early; ++i) combination[i] /= solution_.lengths[i];
    Vector shares(reduction_.groups());
    dotColumns(means_.topRows(early), combination, shares);
    for (Index g = 0; g < reduction_.groups(); ++g) shares[g] *= std::sqrt(weights_[g]);

    while (norm(shares) > tol_) {
      const Index last = lastLarge(shares);
      std::fill(shares.begin() + last + 1, shares.end(), 0);
      const auto [known, isNew] = dependencies.try_emplace(last, shares);
      if (isNew) break;
      addScaled(-shares[last] / known->second[last], known->second, shares);
      shares[last] = 0;
    }
  }
  Indices groups;
  for (const auto& dependency : dependencies) groups.push_back(static_cast<std::int32_t>(dependency.first));
  return groups;
}

Index Elimination::rank() const {
  return solution_.rank() + std::count_if(weights_.begin(), weights_.end(), [](double weight) { return weight > 0; });
}

Vector Elimination::coefficients() const {
  const Index others = reduction_.others();
  const Vector own = solution_.usersCoefficients();
  Vector all(others + reduction_.groups());
  for (Index j = 0; j < others; ++j) all[reduction_.columnOf(j)] = own[j];
  for (Index g = 0; g < reduction_.groups(); ++g) {
    if (weights_[g] > 0) all[reduction_.absorbedAt + g] = means_(others, g) - dot(means_.col(g).head(others), own);
  }
  return all;
}

void Elimination::report(double s, VectorView estimates, const Uncertainty& uncertainty, const Context& context) const {
  const auto [se, root, diagonal] = uncertainty;
  const Index others = reduction_.others();
  const Index groups = reduction_.groups();
  const Index rank = solution_.rank();
  expectSize(se, others + groups);
  expectSize(diagonal, groups > 0 ? se.size : 0);
  expect(root.rows == se.size && root.cols >= rank, "room for the covariance's root");

  Vector ownEstimates(others);
  Vector ownSe(others);
  const Workspace ownRoot(others, rank);
  solution_.report(s, ownEstimates, ownSe, ownRoot);
  const Index early = reduction_.absorbedAt;
  copy(ownRoot.topRows(early), root.block(0, 0, early, rank), context);
  copy(ownRoot.corner(early, 0), root.block(early + groups, 0, others - early, rank), context);
  for (Index j = 0; j < others; ++j) se[reduction_.columnOf(j)] = ownSe[j];
  for (const Index j : solution_.dropped) estimates[reduction_.columnOf(j)] = kNaN;
  if (groups == 0) return;

  // A group's coefficient is ȳ − x̄ᵀb over its rows. ȳ is uncorrelated with b, so their variances add.
  const Workspace ofGroups(rank, groups);
  fill(ofGroups, 0);
  if (rank > 0) updateByProduct(ownRoot.transposed(), means_.topRows(others), ofGroups, Update::Subtract, context);
  fill(asColumn(diagonal), 0);
  for (Index g = 0; g < groups; ++g) {
    if (weights_[g] > 0) {
      diagonal[early + g] = 1 / std::sqrt(weights_[g]);
      se[early + g] = s * std::hypot(diagonal[early + g], norm(ofGroups.col(g)));
    } else {
      fill(ofGroups.middleCols(g, 1), 0);
      estimates[early + g] = se[early + g] = kNaN;
    }
  }
  copy(ofGroups.transposed(), root.block(early, 0, groups, rank), context);
}

double Elimination::writeSequentialSquares(VectorView gains, const Context& context) const {
  const Index others = reduction_.others();
  const Index early = reduction_.absorbedAt;
  expectSize(gains, others + reduction_.groups());
  const Context quiet = context.quiet();
  const Workspace factored = copyOf(rows_, quiet);
  Vector own(others);
  const double leftByGroups = sequentialSquaresInOrder(factored, ConstVectorView(lengths_), tol_, early, own, context);
  const double left = std::pow(norm(factored.col(others).from(solution_.rank())), 2);
  for (Index j = 0; j < others; ++j) gains[reduction_.columnOf(j)] = own[j];

  Indices groups;
  for (Index g = 0; g < reduction_.groups(); ++g) {
    gains[early + g] = weights_[g] > 0 ? 0 : kNaN;
    if (weights_[g] > 0) groups.push_back(static_cast<std::int32_t>(g));
  }
  if (groups.empty()) return left;
  // The columns that precede the absorbed term enter the model before it, so use rows with the group means restored.
  const Workspace whole = withGroups(rows_, groups, quiet);
  if (early < others) copy(whole.corner(0, others), whole.middleCols(early, 1), quiet);
  const double leftByEarly =
      sequentialSquaresInOrder(whole.leftCols(early + 1), std::nullopt, tol_, early, gains.head(early), quiet);
  gains[early + groups[0]] = std::max(leftByEarly - leftByGroups, 0.0);
  return left;
}

Index solveReduction(ReducedRows reduction, double tol, std::optional<ConstVectorView> held, VectorView coefficients,
                     std::optional<Uncertainty> uncertainty, const Context& context) {
  const Elimination elimination(reduction, tol, held, context);
  const Vector values = elimination.coefficients();
  expectSize(coefficients, static_cast<Index>(values.size()));
  std::copy(values.begin(), values.end(), coefficients.begin());
  if (uncertainty) elimination.report(1, coefficients, *uncertainty, context.quiet());
  for (Index j = 0; held && j < coefficients.size; ++j) {
    if (!std::isnan((*held)[j])) coefficients[j] = (*held)[j];
  }
  return elimination.rank();
}

double sequentialGains(ReducedRows reduction, double tol, VectorView gains, const Context& context) {
  return Elimination(reduction, tol, std::nullopt, context.part(0, 0.6))
      .writeSequentialSquares(gains, context.part(0.6, 1));
}

}  // namespace eigenstat::core
