#include "core/models/covariance.h"

#include "core/dense/cholesky.h"
#include "core/models/transformed_rows.h"

namespace eigenstat::core {

namespace {

constexpr Index kTileRows = TransformedRows::kTileRows;
/// V counts as singular if an estimate's variance, given the earlier estimates, is below this fraction of its own.
constexpr double kMinVarianceLeft = 1e-13;

void expectBread(const Bread& bread) {
  expect(bread.diagonal.size == 0 || bread.diagonal.size == bread.root.rows, "a diagonal as long as the root");
}

/// `l`, with each column times its element of scale · diagonal.
Workspace absorbedPart(ConstMatrixView l, ConstVectorView diagonal, double scale, const Context& context) {
  Workspace scaled = copyOf(l, context.quiet());
  for (Index j = 0; j < l.cols; ++j) multiplyBy(scale * diagonal[j], scaled.col(j));
  return scaled;
}

void addWeighted(ConstMatrixView left, ConstVectorView weights, MatrixView sum, const Context& context) {
  const Workspace product(sum.rows, sum.cols);
  multiplyWeighted(left, weights, std::nullopt, product, context);
  for (Index j = 0; j < sum.cols; ++j) addScaled(1, product.col(j), sum.col(j));
}

/// The standard errors of linear combinations l of the coefficients, given rootᵀ l in `turned`, which is overwritten.
void errorsOfTransformed(MatrixView turned, std::vector<TransformedRows::Own> owns, const Meat& meat, double scale,
                         bool isSemidefinite, VectorView errors, const Context& context) {
  Vector factors(turned.cols);
  for (Index i = 0; i < turned.cols; ++i) {
    const double size = maxAbs(turned.col(i)) + std::abs(owns[i].value);
    factors[i] = std::isfinite(size) ? normalisingFactor(size) : kNaN;
    multiplyBy(factors[i], turned.col(i));
  }
  const Workspace weighted(turned.rows, turned.cols);
  if (!turned.empty()) multiply(meat.dense, turned, weighted, context);
  for (Index i = 0; i < turned.cols; ++i) {
    const double own = owns[i].value * factors[i];
    double variance = dot(turned.col(i), weighted.col(i));
    if (own != 0 && meat.own.size > 0)
      variance += own * (2 * dot(turned.col(i), meat.mixed.col(owns[i].column)) + own * meat.own[owns[i].column]);
    errors[i] = std::sqrt(variance < 0 && isSemidefinite ? 0 : variance) / factors[i] * scale;
  }
}

}  // namespace

void expandCovariance(Bread bread, bool hasMeat, Meat meat, double scale, std::optional<ConstMatrixView> l,
                      MatrixView covariance, const Context& context) {
  const auto& [root, diagonal] = bread;
  expectBread(bread);
  if (hasMeat) meat.expectFor(bread);
  const Index size = l ? l->rows : root.rows;
  if (l) expectShape(*l, size, root.rows);
  expectColumnMajor(covariance, size, size);
  fill(covariance, 0);
  if (size == 0) return;
  const Workspace absorbed = l && diagonal.size > 0 ? absorbedPart(*l, diagonal, scale, context) : Workspace();

  if (!root.empty()) {
    const Workspace turned(size, root.cols);
    l ? multiply(*l, root, turned, context.quiet()) : copy(root, turned, context.quiet());
    for (Index j = 0; j < turned.cols; ++j) multiplyBy(scale, turned.col(j));
    if (!hasMeat) {
      multiplyByOwnTranspose(turned, covariance, context);
    } else {
      // The covariance is turned · halfᵀ + half · turnedᵀ.
      const Workspace half(size, root.cols);
      multiply(turned, meat.dense, half, context.part(0, 0.3));
      for (Index j = 0; j < half.cols; ++j) multiplyBy(0.5, half.col(j));
      if (!absorbed.empty()) updateByProduct(absorbed, meat.mixed.transposed(), half, Update::Add, context.quiet());
      for (Index i = 0; i < (l ? 0 : diagonal.size); ++i) {
        for (Index j = 0; j < half.cols; ++j) half(i, j) += scale * diagonal[i] * meat.mixed(j, i);
      }
      updateByProduct(turned, half.transposed(), covariance, Update::Add, context.part(0.3, 0.6), Triangle::Lower);
      updateByProduct(half, turned.transposed(), covariance, Update::Add, context.part(0.6, 1), Triangle::Lower);
      mirrorLower(covariance, context.quiet());
    }
  }
  const Vector own = hasMeat ? Vector(meat.own.begin(), meat.own.end()) : Vector(diagonal.size, 1);
  if (!absorbed.empty()) addWeighted(absorbed, own, covariance, context.quiet());
  for (Index j = 0; j < (l ? 0 : diagonal.size); ++j)
    covariance(j, j) += (scale * diagonal[j]) * own[j] * (scale * diagonal[j]);
}

void addPairs(ConstVectorView diagonal, Entries entries, double weight, double scale, std::optional<ConstMatrixView> l,
              MatrixView covariance, const Context& context) {
  const Index size = l ? l->rows : diagonal.size;
  if (l) expectShape(*l, size, diagonal.size);
  expectColumnMajor(covariance, size, size);
  GroupReader reader(entries, diagonal.size);
  const Index groups = entries.groups();
  if (size == 0 || diagonal.size == 0) return;
  if (!l) {
    for (Index group = 0; group < groups; ++group) {
      context.checkpoint(static_cast<double>(group) / static_cast<double>(groups));
      std::vector<GroupReader::Cell> cells = reader.read(group);
      for (auto& [column, value] : cells) value *= scale * diagonal[column];
      for (const auto& [j, b] : cells) {
        for (const auto& [i, a] : cells) covariance(i, j) += i == j ? 0 : weight * (a * b);
      }
    }
    return;
  }

  const Workspace absorbed = absorbedPart(*l, diagonal, scale, context);
  const Workspace tile(size, kTileRows);
  // A group's outer product includes each column's square, which the meat already has, so subtract those at the end.
  Vector twiceCounted(diagonal.size);
  for (Index first = 0; first < groups; first += kTileRows) {
    context.checkpoint(static_cast<double>(first) / static_cast<double>(groups));
    const MatrixView sums = tile.leftCols(std::min(kTileRows, groups - first));
    fill(sums, 0);
    for (Index g = 0; g < sums.cols; ++g) {
      for (const auto& [column, value] : reader.read(first + g)) {
        addScaled(value, absorbed.col(column), sums.col(g));
        twiceCounted[column] -= weight * value * value;
      }
    }
    addWeighted(sums, Vector(sums.cols, weight), covariance, context.quiet());
  }
  addWeighted(absorbed, twiceCounted, covariance, context.quiet());
}

void coefficientErrors(Bread bread, Meat meat, double scale, bool isSemidefinite, VectorView errors,
                       const Context& context) {
  expectBread(bread);
  meat.expectFor(bread);
  expectSize(errors, bread.root.rows);
  std::vector<TransformedRows::Own> owns(errors.size);
  for (Index j = 0; j < bread.diagonal.size; ++j) owns[j] = {j, bread.diagonal[j]};
  errorsOfTransformed(copyOf(bread.root.transposed(), context.quiet()), owns, meat, scale, isSemidefinite, errors,
                      context);
}

void rowErrors(DesignArrays arrays, Bread bread, Meat meat, double scale, bool isSemidefinite, VectorView errors,
               const Context& context) {
  const Design design(arrays);
  meat.expectFor(bread);
  expectSize(errors, design.rows);
  const TransformedRows rows(design, bread.root, bread.diagonal, context);
  context.parallelRanges(design.rows, kTileRows, [&](Index first, Index count) {
    const Context inner = design.rows > count ? context.serial() : context;
    const Workspace turned(bread.root.cols, count);
    errorsOfTransformed(turned, rows.read(first, turned, inner), meat, scale, isSemidefinite,
                        errors.segment(first, count), inner);
  });
}

double waldStatistic(ConstVectorView values, ConstMatrixView covariance, ConstIndexView chosen,
                     const Context& context) {
  expectShape(covariance, values.size, values.size);
  expectIndices(chosen, values.size);
  if (chosen.size == 0) return 0;
  // As correlations, so that the test of singularity does not depend on the units.
  Vector errors(chosen.size);
  Vector z(chosen.size);
  for (Index j = 0; j < chosen.size; ++j) {
    errors[j] = std::sqrt(covariance(chosen[j], chosen[j]));
    z[j] = values[chosen[j]] / errors[j];
  }
  if (std::isnan(maxAbs(z))) return kNaN;
  const Workspace factor(chosen.size, chosen.size);
  for (Index j = 0; j < chosen.size; ++j) {
    for (Index i = 0; i < chosen.size; ++i) factor(i, j) = covariance(chosen[i], chosen[j]) / errors[i] / errors[j];
  }
  if (factorCholesky(factor, context)) return kNaN;
  for (Index j = 0; j < chosen.size; ++j) {
    if (!(factor(j, j) * factor(j, j) > kMinVarianceLeft)) return kNaN;
    z[j] /= factor(j, j);
    addScaled(-z[j], factor.col(j).from(j + 1), VectorView(z).from(j + 1));
  }
  return dot(z, z);
}

}  // namespace eigenstat::core
