#include "core/mixed/linear_rows.h"

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/vectors.h"
#include "core/design/product.h"
#include "core/mixed/blocks.h"

namespace eigenstat::core::mixed {

using sparse::sizeOf;

LinearRows::LinearRows(const LinearArrays& arrays, const Context& context)
    : design(arrays.design, arrays.basis), effects(arrays.random, arrays.weights, context), reml(arrays.reml) {
  expectSize(arrays.y, design.rows);
  expectSize(arrays.y, effects.rows);
  expectSize(arrays.leastSquares, design.cols);
  readWeights(arrays.weights);
  chooseColumns();
  expect(observations > sizeOf(denseKept_) + sizeOf(sparseKept_), "more rows than fixed effects");
  readRows(responseOf(arrays, context.quiet()).col(0), context);
}

void LinearRows::readWeights(std::optional<ConstVectorView> given) {
  weights = given ? effects.sorted(*given) : sparse::filled<double>(effects.rows, 1);
  observations = effects.rows;
  if (!given) return;
  CompensatedSum logarithms;
  for (const double weight : weights) {
    if (!(weight >= 0 && std::isfinite(weight))) throw Error(kValue, "expected weights of 0 or more; got ", weight);
    if (weight == 0) --observations;
    if (weight > 0) logarithms.add(std::log(weight));
  }
  constant = -logarithms.value();
}

void LinearRows::chooseColumns() {
  const auto keep = [&](Indices& kept, std::int32_t j, double diagonal) {
    if (diagonal == 0) return;
    kept.push_back(j);
    if (reml) constant -= 2 * std::log(std::abs(diagonal));
  };
  for (std::int32_t j = 0; j < design.denseCols; ++j) keep(denseKept_, j, design.denseBasis(j, j));
  for (std::int32_t j = 0; j < design.sparseCols; ++j) keep(sparseKept_, j, design.sparseScales[j]);
}

Workspace LinearRows::responseOf(const LinearArrays& arrays, const Context& context) {
  Workspace response(design.rows, 1);
  const VectorView values = response.col(0);
  // An intercept is taken off by itself, which is exact where it dwarfs the rest.
  Vector others(arrays.leastSquares.begin(), arrays.leastSquares.end());
  const bool hasIntercept = design.cols > 0 && design.design.terms[0].parts.empty();
  const double intercept = hasIntercept ? std::exchange(others[0], 0) : 0;
  multiplyDesign(design.design, others, values, context);
  if (arrays.offset) expectSize(*arrays.offset, design.rows);
  double largest = 0;
  for (Index i = 0; i < values.size; ++i) {
    values[i] = (arrays.offset ? arrays.y[i] - (*arrays.offset)[i] : arrays.y[i]) - intercept - values[i];
    largest = std::max(largest, std::abs(values[i]) * (arrays.weights ? std::sqrt((*arrays.weights)[i]) : 1));
  }
  if (std::isnan(maxAbs(values))) throw Error(kNotFinite, "expected the response and the model matrix to be finite");
  if (largest == 0) {
    throw Error(kValue, "expected a response that varies about the fixed effects; they fit it exactly");
  }
  scale = normalisingFactor(largest);
  multiplyBy(scale, values);
  return response;
}

void LinearRows::readRows(ConstVectorView response, const Context& context) {
  const Index rows = design.rows;
  const Index count = sizeOf(denseKept_);
  Indices placeOf = sparse::filled<std::int32_t>(rows);
  for (std::int32_t i = 0; i < rows; ++i) placeOf[effects.order[i]] = i;
  Indices sparseNumbers(design.sparseCols, -1);
  for (std::int32_t j = 0; j < sizeOf(sparseKept_); ++j) sparseNumbers[sparseKept_[j]] = j;
  const Index slots = design.split.slots;
  fixed = {sizeOf(sparseKept_), slots, sparse::filled<std::int32_t>(slots * rows),
           sparse::filled<double>(slots * rows)};
  dense = Workspace(count + 1, rows);

  const auto copyRows = [&](const WorkingTile& tile, VectorView, const Context&) {
    for (Index i = 0; i < tile.rows; ++i) {
      const Index place = placeOf[tile.first + i];
      double* const to = dense.at(0, place);
      for (Index j = 0; j < count; ++j) to[j] = tile.dense(i, denseKept_[j]);
      to[count] = response[tile.first + i];
      for (Index slot = 0; slot < slots; ++slot) {
        const Index cell = tile.sparse->cells[slot * tile.rows + i];
        fixed.columns[place * slots + slot] = cell < 0 ? -1 : sparseNumbers[cell];
        fixed.values[place * slots + slot] = tile.sparse->values[slot * tile.rows + i];
      }
    }
  };
  sumOverTiles(design, 1, [&] { return TileVisitor(copyRows); }, context);
}

void LinearRows::writeInDesign(ConstMatrixView coefficients, MatrixView inDesign, const Context& context) const {
  const Workspace basis(design.denseCols, sizeOf(denseKept_));
  const Workspace product(design.denseCols, coefficients.cols);
  gatherColumns(design.denseBasis, denseKept_, basis, context);
  multiply(basis, coefficients.corner(fixed.count, 0), product, context);
  fill(inDesign, 0);
  for (Index j = 0; j < coefficients.cols; ++j) {
    for (Index i = 0; i < product.rows; ++i) inDesign(design.split.denseColumns[i], j) = product(i, j) / scale;
    for (Index i = 0; i < fixed.count; ++i) {
      const Index kept = sparseKept_[i];
      inDesign(design.split.sparseColumns[kept], j) = coefficients(i, j) * design.sparseScales[kept] / scale;
    }
  }
}

}  // namespace eigenstat::core::mixed
