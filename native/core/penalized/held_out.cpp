#include "core/penalized/held_out.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core::penalized {
namespace {

/// cv.glmnet keeps a held-out probability this far from 0 and 1.
constexpr double kMinProbability = 1e-5;

double measureOf(const Response& response, Index row, double eta, Measure measure) {
  if (measure == Measure::Auc) return eta;
  const double y = response.y[row];
  const double mean = response.family == NetFamily::Gaussian   ? eta
                      : response.family == NetFamily::Binomial ? 1 / (1 + std::exp(-eta))
                                                               : std::exp(eta);
  const double error = (y - mean) / response.unit;
  if (measure == Measure::AbsoluteError) return std::abs(error);
  if (measure == Measure::Misclassification) return mean > 0.5 ? 1 - y : y;
  if (measure == Measure::SquaredError || response.family == NetFamily::Gaussian) return error * error;
  if (response.family == NetFamily::Poisson) return 2 * (y * (response.logs[row] - eta) - error);
  const double p = std::clamp(mean, kMinProbability, 1 - kMinProbability);
  return 2 * (response.logs[row] - (y > 0 ? y * std::log(p) : 0) - (y < 1 ? (1 - y) * std::log(1 - p) : 0));
}

}  // namespace

Interpolated::Interpolated(const Path& path, ConstVectorView lambda, Index cols)
    : places(cols, -1), intercepts(lambda.size) {
  for (const Support& support : path.coefficients) {
    for (const Index j : support.list) places[j] = 0;
  }
  for (Index j = 0; j < cols; ++j) {
    if (places[j] < 0) continue;
    places[j] = static_cast<std::int32_t>(used.size());
    used.push_back(static_cast<std::int32_t>(j));
  }
  coefficients = Workspace(lambda.size, sizeOf(used));
  fill(coefficients, 0);
  Index below = 0;
  for (Index k = 0; k < lambda.size; ++k) {
    const auto add = [&](Index own, double share) {
      const Support& support = path.coefficients[own];
      intercepts[k] += share * path.intercepts[own];
      for (Index i = 0; i < sizeOf(support.list); ++i)
        coefficients(k, places[support.list[i]]) += share * support.values[i];
    };
    while (below + 1 < sizeOf(path.lambda) && path.lambda[below] > lambda[k]) ++below;
    const bool isBetween = below > 0 && path.lambda[below] < lambda[k];
    const double share =
        isBetween ? (lambda[k] - path.lambda[below]) / (path.lambda[below - 1] - path.lambda[below]) : 0;
    add(below, 1 - share);
    if (isBetween) add(below - 1, share);
  }
}

void measureRows(const Interpolated& fit, const Columns& x, const Response& response, ConstIndexView rows,
                 Measure measure, const std::function<void(Index, ConstVectorView)>& take, const Context& context) {
  const Index firstDense = std::lower_bound(fit.used.begin(), fit.used.end(), x.sparseCount) - fit.used.begin();
  const Index height = std::min<Index>(rows.size, 128);
  const Workspace cells(height, sizeOf(fit.used) - firstDense);
  const Workspace etas(sizeOf(fit.intercepts), height);
  for (Index first = 0; first < rows.size; first += height) {
    context.checkpoint();
    const ConstIndexView tile = rows.segment(first, std::min(height, rows.size - first));
    for (Index k = 0; k < cells.cols; ++k) {
      const Index j = fit.used[firstDense + k];
      for (Index i = 0; i < tile.size; ++i) cells(i, k) = (x.cells[j][tile[i]] - x.centres[j]) * x.units[j];
    }
    multiply(fit.coefficients.corner(0, firstDense), cells.topRows(tile.size).transposed(), etas.leftCols(tile.size),
             context);
    for (Index i = 0; i < tile.size; ++i) {
      const Index row = tile[i];
      const VectorView values = etas.col(i);
      addScaled(1, fit.intercepts, values);
      if (firstDense > 0) {
        sparse::forEntries(x.byRow, row, [&](Index j, double value) {
          if (fit.places[j] >= 0) addScaled(value, fit.coefficients.col(fit.places[j]), values);
        });
      }
      const double offset = response.offset.empty() ? 0 : response.offset[row];
      for (double& value : values) value = measureOf(response, row, value + offset, measure);
      take(row, values);
    }
  }
}

bool measureAreas(const Interpolated& fit, const Columns& x, const Response& response, ConstVectorView weights,
                  ConstIndexView rows, VectorView areas, const Context& context) {
  double successes = 0;
  double failures = 0;
  for (const Index row : rows) {
    successes += weights[row] * response.y[row];
    failures += weights[row] * (1 - response.y[row]);
  }
  if (successes == 0 || failures == 0) return false;
  const Workspace etas(rows.size, areas.size);
  Index filled = 0;
  const auto keep = [&](Index, ConstVectorView values) {
    for (Index k = 0; k < values.size; ++k) etas(filled, k) = values[k];
    ++filled;
  };
  measureRows(fit, x, response, rows, Measure::Auc, keep, context);

  std::vector<std::pair<double, Index>> ranked(rows.size);
  for (Index k = 0; k < areas.size; ++k) {
    context.checkpoint();
    for (Index i = 0; i < rows.size; ++i) {
      if (std::isnan(etas(i, k))) reportOverflow();
      ranked[i] = {etas(i, k), rows[i]};
    }
    std::sort(ranked.begin(), ranked.end());
    double area = 0;
    double failuresBelow = 0;
    for (Index i = 0; i < rows.size;) {
      double tiedSuccesses = 0;
      double tiedFailures = 0;
      for (const double eta = ranked[i].first; i < rows.size && ranked[i].first == eta; ++i) {
        const Index row = ranked[i].second;
        tiedSuccesses += weights[row] * response.y[row];
        tiedFailures += weights[row] * (1 - response.y[row]);
      }
      area += tiedSuccesses / successes * ((failuresBelow + tiedFailures / 2) / failures);
      failuresBelow += tiedFailures;
    }
    areas[k] = area;
  }
  return true;
}

void measureGram(const Interpolated& fit, const Response& response, ConstMatrixView gram, VectorView errors,
                 const Context& context) {
  const Index ones = gram.cols - 2;
  if (gram(ones, ones) == 0) return;
  // Each column combines the columns, the ones and the response into the residuals at one λ.
  const Workspace weights(gram.rows, errors.size);
  fill(weights, 0);
  for (Index k = 0; k < errors.size; ++k) {
    for (Index i = 0; i < sizeOf(fit.used); ++i) weights(fit.used[i], k) = fit.coefficients(k, i);
    weights(ones, k) = fit.intercepts[k];
    weights(ones + 1, k) = -1;
  }
  const Workspace products(gram.rows, errors.size);
  multiply(gram, weights, products, context);
  for (Index k = 0; k < errors.size; ++k) {
    errors[k] = std::max(dot(weights.col(k), products.col(k)), 0.0) / gram(ones, ones) / response.unit / response.unit;
  }
}

}  // namespace eigenstat::core::penalized
