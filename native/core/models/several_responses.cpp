#include "core/models/several_responses.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/models/linear_model.h"
#include "core/models/row_sums.h"
#include "core/stats/normal_equations.h"

namespace eigenstat::core {
namespace {

/// Writes the responses less the offset and their levels.
void prepare(const SeveralResponses& rows, bool startsWithIntercept, MatrixView y, VectorView levels,
             const Context& context) {
  copy(rows.y, y, context);
  for (Index k = 0; k < y.cols; ++k) {
    const VectorView values = y.col(k);
    if (rows.offset) addScaled(-1, *rows.offset, values);
    const double level = levels[k] = startsWithIntercept ? commonLevel(values, rows.weights, context) : 0;
    if (level != 0) forEachRow(y.rows, context, [&](Index i) { values[i] -= level; });
  }
}

/// A wide reduction reads columns by term, so all responses except the last are appended as one extra numeric term.
void reduceWithTerm(const DesignArrays& arrays, MatrixView numbers, std::optional<ConstVectorView> weights,
                    const ReducedRows& reduction, const Context& context) {
  const Index first = arrays.numbers.cols;
  const Index more = numbers.cols - 1 - first;
  copy(arrays.numbers, numbers.leftCols(first), context.quiet());
  std::vector<std::int32_t> terms(arrays.terms.begin(), arrays.terms.end());
  if (more > 0) {
    for (const Index word : {Index{1}, static_cast<Index>(Coding::Numbers), first, more, more})
      terms.push_back(static_cast<std::int32_t>(word));
  }
  const DesignArrays joined{
      numbers.leftCols(first + more), arrays.codes, {terms.data(), static_cast<Index>(terms.size())}, arrays.tables};
  reduce({Design(joined), numbers.col(first + more), weights}, {true, false}, reduction, context);
}

}  // namespace

Index reduceResponses(DesignArrays arrays, SeveralResponses rows, ReductionMethod method, bool startsWithIntercept,
                      ReducedRows reduction, VectorView levels, const Context& context) {
  const Design x(arrays);
  const Index count = levels.size;
  expect(count > 0, "a response");
  expectShape(rows.y, x.rows, count);
  if (rows.offset) expectSize(*rows.offset, x.rows);
  const Workspace numbers(x.rows, (method.isWide ? x.numbers.cols : 0) + count);
  const MatrixView y = numbers.middleCols(numbers.cols - count, count);
  const Problem last{x, y.col(count - 1), rows.weights};
  const Index observations = last.validate();
  prepare(rows, startsWithIntercept, y, levels, context.quiet());
  if (method.isWide) {
    reduceWithTerm(arrays, numbers, rows.weights, reduction, context);
    return 0;
  }

  const Index cols = x.cols + count;
  reduction.validate();
  expectShape(reduction.within, std::min(x.rows, cols), cols);
  const auto read = [&](Index first, MatrixView tile) {
    x.read(first, tile.leftCols(x.cols));
    copyTile(y.middleRows(first, tile.rows), tile.corner(0, x.cols));
    if (!rows.weights) return;
    Vector roots(&(*rows.weights)[first], &(*rows.weights)[first] + tile.rows);
    multiplyByRoots(roots, tile);
  };
  const RowSource source{x.rows, cols, read, x.numbers};
  std::optional<Workspace> triangle;
  if (method.triesCrossProduct && x.rows >= cols) triangle = triangleIfWellConditioned(source, context.part(0, 0.4));
  const bool areDistinct = triangle.has_value();
  if (!areDistinct) triangle = tallTriangle(source, context.part(0.4, 1));
  if (std::isnan(maxAbs(*triangle, context.quiet()))) last.reportNotFinite();
  copy(*triangle, reduction.within, context.quiet());
  return areDistinct ? observations : 0;
}

}  // namespace eigenstat::core
