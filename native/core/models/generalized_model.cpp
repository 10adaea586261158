#include "core/models/generalized_model.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/models/row_sums.h"

namespace eigenstat::core {
namespace {

double nullDevianceOf(const GlmRows& rows, IrlsControl control, bool hasIntercept, double meanResponse,
                      ConstVectorView eta, const Context& context) {
  if (hasIntercept && rows.offset) {
    const Workspace ones(eta.size, 1);
    fill(ones, 1);
    return refitGeneralizedModel(ones, rows, control, copyOf(asColumn(eta), context).col(0), context).deviance;
  }
  return sumOverRows<1>(eta.size, context, [&](Index i, auto& sums) {
    const double mu = hasIntercept ? meanResponse : linkOf(rows.link).inverse(rows.offsetAt(i));
    sums[0] += rows.weight(i) * familyOf(rows.family).deviance(rows.y[i], mu);
  })[0];
}

}  // namespace

GlmFacts fitGeneralizedModel(ConstMatrixView x, GlmRows rows, IrlsControl control, bool hasIntercept,
                             std::optional<ConstVectorView> start, VectorView coefficients, VectorView se,
                             MatrixView root, VectorView eta, VectorView mu, VectorView workingWeights,
                             const Context& context) {
  expect(control.maxIterations > 0, "at least one iteration");
  for (const VectorView perColumn : {coefficients, se}) expectSize(perColumn, x.cols);
  Irls irls(x, rows, eta, mu, workingWeights);
  if (start) {
    irls.startFromCoefficients(*start, context);
  } else {
    irls.startFromResponse(context);
  }
  irls.run(control, context.part(0, 0.95));
  std::copy(irls.coefficients.begin(), irls.coefficients.end(), coefficients.begin());
  irls.solution.report(1, coefficients, se, root);

  const auto [weight, weightedY, counted, repeated] = sumOverRows<4>(x.rows, context, [&](Index i, auto& sums) {
    sums[0] += rows.weight(i);
    sums[1] += rows.weight(i) * rows.y[i];
    sums[2] += rows.weight(i) > 0;
    sums[3] += rows.trialsAt(i) > 1;
  });
  // As in R, where no row has more than one trial, the weights are the trials.
  const bool hasTrials = repeated > 0;
  const Totals totals{irls.deviance, weight, counted};
  const Family& family = familyOf(rows.family);
  const auto [extremes, pearson, logLikelihood] = sumOverRows<3>(x.rows, context, [&](Index i, auto& sums) {
    sums[0] += family.isExtreme(mu[i], 10 * kEpsilon);
    if (rows.weight(i) == 0) return;
    const double working = (rows.y[i] - mu[i]) / linkOf(rows.link).slope(eta[i]);
    if (workingWeights[i] > 0) sums[1] += workingWeights[i] * working * working;
    sums[2] +=
        family.logLikelihood({rows.y[i], mu[i], rows.weight(i), hasTrials ? rows.trialsAt(i) : rows.weight(i)}, totals);
  });
  const double nullDeviance =
      nullDevianceOf(rows, control, hasIntercept, weightedY / weight, eta, context.part(0.95, 1));
  return {irls.solution.rank(),
          static_cast<Index>(counted),
          irls.iterations,
          irls.converged,
          irls.atBoundary,
          irls.shortenedSteps,
          static_cast<Index>(extremes),
          irls.runaways,
          irls.deviance,
          nullDeviance,
          pearson,
          logLikelihood};
}

RefitFacts refitGeneralizedModel(ConstMatrixView x, GlmRows rows, IrlsControl control, std::optional<VectorView> eta,
                                 const Context& context) {
  const Workspace state(x.rows, 3);
  fill(state, 0);
  Irls irls(x, rows, state.col(0), state.col(1), state.col(2));
  if (eta) {
    irls.startFromPredictor(*eta, context);
  } else {
    irls.startFromResponse(context);
  }
  irls.run(control, context);
  if (eta) copy(state.leftCols(1), asColumn(*eta), context);
  return {irls.solution.rank(), irls.converged, irls.deviance};
}

void generalizedResiduals(GlmRows rows, ConstVectorView eta, ResidualKind kind, VectorView residuals,
                          const Context& context) {
  rows.validate();
  expectSize(eta, rows.y.size);
  expectSize(residuals, rows.y.size);
  const Family& family = familyOf(rows.family);
  const Link& link = linkOf(rows.link);
  forEachRow(eta.size, context, [&](Index i) {
    const double mu = link.inverse(eta[i]);
    const double error = rows.y[i] - mu;
    if (kind == ResidualKind::Working) {
      residuals[i] = error / link.slope(eta[i]);
    } else if (kind == ResidualKind::Pearson) {
      residuals[i] = error * std::sqrt(rows.weight(i) / family.variance(mu));
    } else {
      const double size = std::sqrt(std::max(0.0, rows.weight(i) * family.deviance(rows.y[i], mu)));
      residuals[i] = error > 0 ? size : 0 - size;
    }
  });
}

void invertLink(LinkName link, VectorView values, const Context& context) {
  forEachRow(values.size, context, [&](Index i) { values[i] = linkOf(link).inverse(values[i]); });
}

}  // namespace eigenstat::core
