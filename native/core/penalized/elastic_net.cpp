#include "core/penalized/elastic_net.h"

#include <cmath>

#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/penalized/problem.h"

namespace eigenstat::core::penalized {
namespace {

NetResult failed(const Path& path, Index fold) {
  NetResult result;
  result.ending = static_cast<Index>(path.ending);
  result.failedLambda = path.failedLambda;
  result.failedFold = fold;
  return result;
}

/// In the caller's units and order of columns.
NetResult resultOf(const Problem& problem, const Path& path) {
  const Columns& x = problem.x;
  const double unit = problem.response.unit;
  NetResult result;
  result.ending = static_cast<Index>(path.ending);
  result.lambda = path.lambda;
  result.devRatio = path.devRatio;
  result.nullDeviance = 2 * path.nullLoss * problem.totalWeight / unit / unit;
  result.starts.push_back(0);
  std::vector<std::pair<std::int32_t, double>> entries;
  for (Index k = 0; k < sizeOf(path.lambda); ++k) {
    const Support& support = path.coefficients[k];
    double intercept = path.intercepts[k] / unit + problem.response.centre;
    entries.clear();
    for (Index i = 0; i < sizeOf(support.list); ++i) {
      const Index j = support.list[i];
      const double value = support.values[i] * (x.units[j] / unit);
      intercept -= value * x.centres[j];
      entries.emplace_back(x.original[j], value);
    }
    if (!std::isfinite(intercept)) reportOverflow();
    // The sparse columns are in the caller's order, and so are the dense ones after them.
    std::inplace_merge(entries.begin(), std::is_sorted_until(entries.begin(), entries.end()), entries.end());
    for (const auto& [column, value] : entries) {
      result.indices.push_back(column);
      result.values.push_back(value);
    }
    result.starts.push_back(static_cast<std::int32_t>(result.values.size()));
    result.intercepts.push_back(intercept);
  }
  return result;
}

/// Writes the measures of one fold's rows, or their mean.
void measureFold(const Problem& problem, Index fold, const Path& path, NetResult& result, const Context& context) {
  const NetSettings& given = problem.given;
  const Index count = sizeOf(result.lambda);
  const Interpolated fit(path, result.lambda, problem.x.cols);
  const auto valuesOf = [&](Index group) { return VectorView(result.heldOut).segment(group * count, count); };
  const Indices& rows = problem.foldRows[fold];
  double weight = 0;
  for (const Index row : rows) weight += problem.weights[row];
  if (given.grouped) result.groupWeights[fold] = weight * problem.totalWeight;
  if (given.grouped && problem.hasFoldGrams() && given.measure <= Measure::SquaredError) {
    return measureGram(fit, problem.response, problem.grams[fold], valuesOf(fold), context);
  }
  if (given.grouped && given.measure == Measure::Auc) {
    const bool hasBoth = measureAreas(fit, problem.x, problem.response, problem.weights, rows, valuesOf(fold), context);
    if (!hasBoth) result.groupWeights[fold] = 0;
    return;
  }
  const auto take = [&](Index row, ConstVectorView values) {
    const double own = problem.weights[row];
    if (!given.grouped) result.groupWeights[row] = own * problem.totalWeight;
    if (own == 0) return;
    addScaled(given.grouped ? own / weight : 1, values, valuesOf(given.grouped ? fold : row));
  };
  measureRows(fit, problem.x, problem.response, rows, given.measure, take, context);
}

NetResult solve(Columns columns, const NetSettings& settings, const Context& context) {
  const Problem problem(std::move(columns), settings, context);
  const Context rest = context.part(problem.setupShare(), 1);
  const double wholeShare = 1 / static_cast<double>(problem.folds + 1);
  const Path whole = problem.fit(-1, rest.part(0, wholeShare));
  if (whole.hasFailed()) return failed(whole, -1);
  NetResult result = resultOf(problem, whole);
  if (problem.folds == 0) return result;

  const Index groups = settings.grouped ? problem.folds : problem.x.rows;
  sparse::requireRoomFor(groups * sizeOf(result.lambda), "the held-out errors");
  result.heldOut.assign(groups * result.lambda.size(), 0);
  result.groupWeights.assign(groups, 0);
  std::vector<Path> failures(problem.folds);
  rest.part(wholeShare, 1).parallelFor(problem.folds, [&](Index fold) {
    if (problem.foldRows[fold].empty()) return;
    Path path = problem.fit(fold, context.serial());
    if (path.hasFailed()) {
      failures[fold] = std::move(path);
    } else {
      measureFold(problem, fold, path, result, context.serial());
    }
  });
  for (Index fold = 0; fold < problem.folds; ++fold) {
    if (failures[fold].hasFailed()) return failed(failures[fold], fold);
  }
  return result;
}

}  // namespace

NetResult elasticNetOfDesign(DesignArrays arrays, NetSettings settings, const Context& context) {
  const Design design(arrays);
  expectSize(settings.y, design.rows);
  return solve(Columns(design, settings.intercept, context), settings, context);
}

NetResult elasticNetOfSparse(sparse::SparseView x, NetSettings settings, const Context& context) {
  expectSize(settings.y, x.rows);
  return solve(Columns(x, settings.intercept, context), settings, context);
}

}  // namespace eigenstat::core::penalized
