#include "core/samples/groups.h"

#include <cmath>

#include "core/runtime/rounding_error.h"

namespace eigenstat::core {

void crossTabulate(ConstIndexView rows, std::optional<ConstIndexView> columns, std::optional<ConstVectorView> weights,
                   MatrixView out, const Context&) {
  if (columns) expectSize(*columns, rows.size);
  if (weights) expectSize(*weights, rows.size);
  expectColumnMajor(out, out.rows, out.cols);
  // Each cell's accumulated rounding error. It is added back at the end, since R sums in extended precision.
  Vector lost(weights ? out.rows * out.cols : 0);
  for (Index k = 0; k < rows.size; ++k) {
    const Index i = rows[k];
    const Index j = columns ? (*columns)[k] : 0;
    if (i < 0 || j < 0) continue;
    expect(i < out.rows && j < out.cols, "a cell for each pair of codes");
    const double term = weights ? (*weights)[k] : 1;
    const double before = out(i, j);
    const double total = out(i, j) = before + term;
    if (!weights || !std::isfinite(total)) continue;
    lost[i + j * out.rows] += roundingError(before, term);
  }
  for (Index k = 0; k < static_cast<Index>(lost.size()); ++k) out(k % out.rows, k / out.rows) += lost[k];
}

Index valuesOfGroup(ConstVectorView values, ConstIndexView groups, Index group, VectorView out, const Context&) {
  expectSize(groups, values.size);
  expectSize(out, values.size);
  Index count = 0;
  for (Index row = 0; row < values.size; ++row) {
    const double value = out[count] = values[row];
    count += static_cast<Index>(groups[row] == group) & static_cast<Index>(!std::isnan(value));
  }
  return count;
}

Index completePairs(ConstVectorView x, ConstVectorView y, MatrixView out, const Context&) {
  expectSize(y, x.size);
  expectColumnMajor(out, x.size, 2);
  Index count = 0;
  for (Index row = 0; row < x.size; ++row) {
    const double first = out(count, 0) = x[row];
    const double second = out(count, 1) = y[row];
    count += !std::isunordered(first, second);
  }
  return count;
}

}  // namespace eigenstat::core
