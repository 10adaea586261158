// The members of System that multiply by its columns, and solve.
#include "core/dense/copy.h"
#include "core/mixed/blocks.h"
#include "core/mixed/system.h"

namespace eigenstat::core::mixed {
namespace {

/// Calls run(count), with a constant for a single right side.
template <class Run>
void withCount(Index count, const Run& run) {
  count == 1 ? run(std::integral_constant<Index, 1>{}) : run(count);
}

}  // namespace

void System::solve(MatrixView x, const Context& context) const {
  expectShape(x, x.rows, size);
  const Indices& order = pattern_.nodes.order;
  const Index k = outer_.width;
  const Workspace inner(x.rows, pattern_.size);
  const auto fetch = [&](Index link) {
    platform::prefetch(linkFactors_.data + link * k);
    platform::prefetch(x.at(0, pattern_.levelOfLink[link] * k));
  };
  withCount(x.rows, [&](auto count) {
    forPieces(pattern_.size, productWork(linkCells_.cols, k, count + 8), context, [&](Index first, Index end) {
      for (Index j = first; j < end; ++j) {
        double* const sums = inner.at(0, j);
        std::copy_n(x.at(0, outerSize_ + order[j]), Index{count}, sums);
        pattern_.forLinksAt(j, fetch, [&](Index link) {
          const double* const level = x.at(0, pattern_.levelOfLink[link] * k);
          for (Index c = 0; c < k; ++c) addMultiple(count, -linkFactors_.data[link * k + c], level + c * count, sums);
        });
      }
    });
    panels_.solve(inner, context);
    for (Index j = 0; j < pattern_.size; ++j) std::copy_n(inner.at(0, j), Index{count}, x.at(0, outerSize_ + order[j]));
    forPieces(outer_.levels, levelWork(count), context, [&](Index first, Index end) {
      for (Index l = first; l < end; ++l) {
        double* const level = x.at(0, l * k);
        withWidth(k, [&](auto width) { solveBlock(count, width, levelFactors_.at(0, l), level); });
        for (Index link = pattern_.linkStarts[l]; link < pattern_.linkStarts[l + 1]; ++link) {
          const double* const known = inner.at(0, pattern_.links[link]);
          for (Index c = 0; c < k; ++c) addMultiple(count, -linkFactors_.data[link * k + c], known, level + c * count);
        }
      }
    });
  });
}

void System::multiplyTransposed(ConstMatrixView columns, MatrixView sums, const Context& context) const {
  const Index count = columns.rows;
  const Index k = outer_.width;
  const Index width = pattern_.rowWidth;
  fill(sums, 0);
  forPieces(outer_.levels, productWork(effects.rows, k, count + 4), context, [&](Index first, Index end) {
    for (Index i = effects.starts[first]; i < effects.starts[end]; ++i) {
      for (Index c = 0; c < k; ++c) {
        addMultiple(count, weights[i] * outer_.values(c, i), columns.at(0, i), sums.at(0, outer_.codes[i] * k + c));
      }
    }
  });
  forPieces(pattern_.size, productWork(effects.rows, width, count + 8), context, [&](Index first, Index end) {
    for (Index j = first; j < end; ++j) {
      double* const own = sums.at(0, outerSize_ + pattern_.nodes.order[j]);
      for (const Index cell : pattern_.cellsAt[j]) {
        addMultiple(count, weights[cell / width] * pattern_.cellValues[cell], columns.at(0, cell / width), own);
      }
    }
  });
}

void System::subtractProduct(ConstMatrixView coefficients, Index first, MatrixView values) const {
  const Index k = outer_.width;
  const Index width = pattern_.rowWidth;
  withCount(values.rows, [&](auto count) {
    for (Index i = first; i < first + values.cols; ++i) {
      double* const own = values.at(0, i - first);
      for (Index c = 0; c < k; ++c)
        addMultiple(count, -outer_.values(c, i), coefficients.at(0, outer_.codes[i] * k + c), own);
      for (Index cell = i * width; cell < (i + 1) * width; ++cell) {
        if (pattern_.cellLinks[cell] < 0) continue;
        const Index effect = outerSize_ + pattern_.nodes.order[pattern_.links[pattern_.cellLinks[cell]]];
        addMultiple(count, -pattern_.cellValues[cell], coefficients.at(0, effect), own);
      }
    }
  });
}

}  // namespace eigenstat::core::mixed
