#include "core/models/generalized_model.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/design/product.h"
#include "core/distributions/special.h"
#include "core/models/row_sums.h"

namespace eigenstat::core {
namespace {

/// Calls visit(first, tile, sums) for the tiles of some rows.
template <class Sums, class Visit>
void forEachTile(const GlmRows& rows, Index first, Index count, Sums& sums, const Visit& visit) {
  for (Index start = first; start < first + count; start += GlmTile::kRows) {
    GlmTile tile(rows, start, std::min(GlmTile::kRows, first + count - start));
    visit(start, tile, sums);
  }
}

/// Up to this count, a Poisson row's log-likelihood can be computed accurately from its deviance and a table.
constexpr int kMaxTabulatedCount = 63;

/// The log likelihood of each small Poisson count, at a mean that equals it.
const std::array<double, kMaxTabulatedCount + 1>& saturatedLikelihoods() {
  static const auto table = [] {
    std::array<double, kMaxTabulatedCount + 1> values{};
    for (int count = 1; count <= kMaxTabulatedCount; ++count)
      values[count] = distributions::logPoissonDensity(count, count);
    return values;
  }();
  return table;
}

double logLikelihoodOf(const GlmRows& rows, Index first, const GlmTile& tile, const GlmOutcome& outcome) {
  const Family& family = familyOf(rows.family);
  const Totals totals{outcome.deviance, outcome.totals.weight, outcome.totals.observations};
  const auto& saturated = saturatedLikelihoods();
  double sum = 0;
  for (Index i = 0; i < tile.count; ++i) {
    const double weight = tile.weights[i];
    if (weight == 0) continue;
    if (rows.family == FamilyName::Poisson && tile.y[i] >= 0 && tile.y[i] <= kMaxTabulatedCount) {
      if (const int count = static_cast<int>(tile.y[i]); count == tile.y[i]) {
        sum += weight * (saturated[count] - tile.deviances[i] / 2);
        continue;
      }
    }
    // As in R, where no row has more than one trial, the weights are the trials.
    const double trials = outcome.totals.repeated > 0 ? rows.trialsAt(first + i) : weight;
    const bool isSingleTrial = rows.family == FamilyName::Binomial && trials == 1 && tile.y[i] * (1 - tile.y[i]) == 0;
    sum += isSingleTrial ? weight * tile.deviances[i] / -2
                         : family.logLikelihood({tile.y[i], tile.mu[i], weight, trials, rows.theta}, totals);
  }
  return sum;
}

}  // namespace

double lineariseGlm(const Design& design, const GlmRows& rows, std::optional<ConstVectorView> coefficients,
                    VectorView eta, VectorView workingWeights, VectorView workingResponses, const Context& context) {
  rows.validate();
  expectSize(rows.y, design.rows);
  for (const VectorView output : {eta, workingWeights, workingResponses}) expectSize(output, design.rows);
  std::optional<DesignProduct> product;
  if (coefficients) product.emplace(design, *coefficients);
  const double deviance = sumOverRanges<1>(design.rows, context, [&](Index first, Index count, auto& total) {
    if (product) product->write(first, eta.segment(first, count));
    if (product && rows.offset) addScaled(1, rows.offset->segment(first, count), eta.segment(first, count));
    forEachTile(rows, first, count, total, [&](Index start, GlmTile& tile, auto& sums) {
      if (!product) tile.start(&eta[start]);
      sums[0] += tile.moveTo(&eta[start]) ? tile.measure() : kNaN;
      tile.linearise(&workingWeights[start], &workingResponses[start]);
    });
  })[0];
  return std::isfinite(deviance) ? deviance : kNaN;
}

double evaluateGlm(DesignArrays arrays, GlmRows rows, std::optional<ConstVectorView> coefficients, VectorView eta,
                   VectorView workingWeights, VectorView workingResponses, const Context& context) {
  return lineariseGlm(Design(arrays), rows, coefficients, eta, workingWeights, workingResponses, context);
}

GlmTotals totalGlmRows(GlmRows rows, const Context& context) {
  rows.validate();
  const auto totals = sumOverRows<4>(rows.y.size, context, [&](Index i, auto& sums) {
    sums[0] += rows.weight(i);
    sums[1] += rows.weight(i) * rows.y[i];
    sums[2] += rows.weight(i) > 0;
    sums[3] += rows.trialsAt(i) > 1;
  });
  return {totals[0], totals[1], totals[2], totals[3]};
}

GlmSums summariseGlm(GlmRows rows, ConstVectorView before, ConstVectorView eta, GlmOutcome outcome,
                     const Context& context) {
  rows.validate();
  for (const ConstVectorView perRow : {before, eta}) expectSize(perRow, rows.y.size);
  const Family& family = familyOf(rows.family);
  const double nearGap = separationGap(outcome.epsilon, outcome.deviance);
  const double meanResponse = outcome.totals.weightedResponse / outcome.totals.weight;
  const auto all = sumOverRanges<5>(eta.size, context, [&](Index first, Index count, auto& total) {
    forEachTile(rows, first, count, total, [&](Index start, GlmTile& tile, auto& sums) {
      double workingWeights[GlmTile::kRows];
      double gapsBefore[GlmTile::kRows];
      tile.moveTo(&before[start]);
      tile.linearise(workingWeights, gapsBefore);
      for (Index i = 0; i < tile.count; ++i) gapsBefore[i] = std::abs(tile.y[i] - tile.mu[i]);

      tile.moveTo(&eta[start]);
      tile.measure();
      for (Index i = 0; i < tile.count; ++i) {
        const double gap = std::abs(tile.y[i] - tile.mu[i]);
        // A cheap test first: every family's boundary is 0 or 1, and few means are near either.
        if (std::min(tile.mu[i], std::abs(1 - tile.mu[i])) < nearGap) {
          sums[0] += family.isExtreme(tile.mu[i], 10 * kEpsilon);
          sums[1] += gap < nearGap && gap < kSeparationShrink * gapsBefore[i] && tile.weights[i] > 0 &&
                     family.isExtreme(tile.y[i], 0);
        }
        const double working = gap / tile.slope[i];
        if (workingWeights[i] > 0) sums[2] += workingWeights[i] * working * working;
      }
      sums[3] += logLikelihoodOf(rows, start, tile, outcome);

      for (Index i = 0; i < GlmTile::kRows; ++i) {
        tile.mu[i] = outcome.hasIntercept
                         ? meanResponse
                         : linkOf(rows.link).inverse(rows.offsetAt(start + std::min(i, tile.count - 1)));
      }
      sums[4] += tile.measure();
    });
  });
  return {all[0], all[1], all[2], all[3], all[4]};
}

void glmRowValues(GlmRows rows, ConstVectorView eta, GlmRowValue kind, VectorView values, const Context& context) {
  rows.validate();
  expectSize(eta, rows.y.size);
  expectSize(values, rows.y.size);
  sumOverRanges<0>(eta.size, context, [&](Index first, Index count, auto& none) {
    forEachTile(rows, first, count, none, [&](Index start, GlmTile& tile, auto&) {
      tile.moveTo(&eta[start]);
      if (kind == GlmRowValue::Weight) return tile.linearise(&values[start], tile.deviances);
      if (kind == GlmRowValue::Deviance) tile.measure();
      for (Index i = 0; i < tile.count; ++i) {
        const double error = tile.y[i] - tile.mu[i];
        if (kind == GlmRowValue::Working) {
          values[start + i] = error / tile.slope[i];
        } else if (kind == GlmRowValue::Pearson) {
          values[start + i] = error * std::sqrt(tile.weights[i] / tile.variance[i]);
        } else {
          const double size = std::sqrt(std::max(0.0, tile.weights[i] * tile.deviances[i]));
          values[start + i] = error > 0 ? size : 0 - size;
        }
      }
    });
  });
}

void invertLink(LinkName link, VectorView values, const Context& context) {
  forEachRow(values.size, context, [&](Index i) { values[i] = linkOf(link).inverse(values[i]); });
}

}  // namespace eigenstat::core
