#include "core/mixed/generalized.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/mixed/laplace_covariance.h"
#include "core/mixed/laplace_profile.h"
#include "core/models/generalized_model.h"

namespace eigenstat::core::mixed {
namespace {

// Starting standard deviations, in units of the linear predictor.
constexpr double kUsualStart = 0.7;
constexpr double kBoundedStart = 0.1;
constexpr double kMinStart = 1e-6;

const GeneralizedArrays& checked(const GeneralizedArrays& arrays) {
  const Design design(arrays.design);
  arrays.rows.validate();
  expect(arrays.rows.offset.has_value() && arrays.basis.cols <= design.cols, "an offset, and independent columns");
  expectColumnMajor(arrays.basis, design.cols, arrays.basis.cols);
  expectSize(arrays.rows.y, design.rows);
  expectShape(arrays.random.columns, design.rows, arrays.random.columns.cols);
  return arrays;
}

/// The deviance of a model, with what it refers to.
struct Model {
  Model(const GeneralizedArrays& arrays, const Context& context)
      : effects(checked(arrays).random, std::nullopt, context),
        columns(Design(arrays.design), arrays.basis, effects, context),
        laplace(effects, arrays.rows, columns, effects.sorted(*arrays.rows.offset), context) {}

  const RandomEffects effects;
  const FixedColumns columns;
  Laplace laplace;
};

/// The given start, or else the usual one, which it shrinks until the modes lie within the range of the link.
std::optional<Lambdas> feasibleStart(Laplace& laplace, std::optional<ConstVectorView> theta, const Context& context) {
  const Vector beta(laplace.x.cols);
  if (theta) {
    Lambdas given = laplace.effects.lambdasOf(*theta);
    if (std::isfinite(laplace.moveTo(given, beta, context))) return given;
  }
  for (double size = laplace.isBounded ? kBoundedStart : kUsualStart; size > kMinStart; size /= 4) {
    Lambdas lambdas;
    for (const RandomTerm& term : laplace.effects.terms) {
      Vector& lambda = lambdas.emplace_back(term.width * term.width);
      for (Index j = 0; j < term.width; ++j) lambda[j * term.width + j] = size * laplace.unit / (j == 0 ? 1 : 2);
    }
    if (std::isfinite(laplace.moveTo(lambdas, beta, context))) return lambdas;
  }
  return std::nullopt;
}

bool separates(const Grouping& grouping, const Indices& order, const GlmRows& rows) {
  if (rows.family != FamilyName::Binomial) return false;
  Vector outcomes(grouping.levels, kNaN);
  for (Index i = 0; i < rows.y.size; ++i) {
    if (rows.weight(order[i]) == 0) continue;
    const double y = rows.y[order[i]];
    double& outcome = outcomes[grouping.codes[i]];
    if ((y != 0 && y != 1) || outcome == 1 - y) return false;
    outcome = y;
  }
  return true;
}

}  // namespace

GeneralizedFacts fitGeneralizedMixed(GeneralizedArrays arrays, std::optional<ConstVectorView> startTheta,
                                     bool allowsRestarts, GeneralizedOutputs outputs, const Context& context) {
  const Context quiet = context.quiet();
  Model model(arrays, quiet);
  const RandomEffects& effects = model.effects;
  Laplace& laplace = model.laplace;
  const ConstMatrixView basis = arrays.basis;
  const GlmRows& rows = arrays.rows;
  expectShape(outputs.root, basis.rows, basis.cols);
  expectSize(outputs.changes, basis.rows);
  expectSize(outputs.eta, effects.rows);
  expectSize(outputs.separated, static_cast<Index>(effects.terms.size()));

  const std::optional<Lambdas> start = feasibleStart(laplace, startTheta, quiet);
  if (!start) return {};
  LaplaceProfile profile(laplace, arrays.isSeparated);
  profile.allowsRestarts = allowsRestarts;
  profile.allowsHugeVariances = false;
  const Optimum optimum = minimise(profile, effects, *start, context.part(0.05, 0.85));
  if (!std::isfinite(optimum.value)) return {};

  effects.writeTheta(optimum.lambdas, outputs.theta);
  effects.writeModes(optimum.lambdas, laplace.modes(), outputs.modes);
  scatterRows(asColumn(laplace.linearPredictor()), effects.order, asColumn(outputs.eta), quiet);
  for (Index t = 0; t < outputs.separated.size; ++t) {
    outputs.separated[t] = separates(effects.groupings[effects.terms[t].grouping], effects.order, rows);
  }
  Vector residuals(effects.rows);
  glmRowValues(rows, outputs.eta, GlmRowValue::Deviance, residuals, quiet);
  const GeneralizedFacts facts{true, optimum.converged && profile.hasConverged(), optimum.iterations, laplace.penalty(),
                               dot(residuals, residuals)};
  fill(asColumn(outputs.changes), 0);
  if (basis.empty()) return facts;

  multiply(basis, asColumn(ConstVectorView(profile.beta())), asColumn(outputs.changes), quiet);
  const ConstMatrixView factor = profile.refreshFactor(quiet);
  const Workspace root = covarianceRoot(laplace, optimum.lambdas, profile.beta(), factor, context.part(0.85, 1));
  multiply(basis, root, outputs.root, quiet);
  return facts;
}

void generalizedDeviancesAt(GeneralizedArrays arrays, ConstMatrixView thetas, VectorView deviances,
                            const Context& context) {
  const Context quiet = context.quiet();
  Model model(arrays, quiet);
  expectColumnMajor(thetas, model.effects.thetaCount(), deviances.size);
  LaplaceProfile profile(model.laplace, arrays.isSeparated);
  for (Index k = 0; k < thetas.cols; ++k) {
    context.checkpoint(static_cast<double>(k) / static_cast<double>(thetas.cols));
    const double value = profile.value(model.effects.lambdasOf(thetas.col(k)), quiet);
    deviances[k] = profile.hasConverged() ? value : std::numeric_limits<double>::infinity();
  }
}

}  // namespace eigenstat::core::mixed
