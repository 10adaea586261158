#include "core/frame/missing.h"

#include <Eigen/Core>
#include <cmath>

namespace eigenstat::core {

bool surelyFinite(ConstVectorView cells) {
  return std::isfinite(Eigen::Map<const Eigen::ArrayXd>(cells.data, cells.size).sum());
}

Index markMissing(ConstMatrixView values, std::optional<IndexView> marks, const Context& context) {
  constexpr Index kRowsPerTask = 1 << 15;
  // Short, so that a few missing cells send few others through the slow loop.
  constexpr Index kRowsPerRun = 128;
  expectColumnMajor(values, values.rows, values.cols);
  if (marks) expectSize(*marks, values.rows);
  std::atomic<Index> found{0};
  context.sizedFor(passWork(values)).parallelRanges(values.rows, kRowsPerTask, [&](Index first, Index count) {
    Index foundHere = 0;
    for (Index j = 0; j < values.cols; ++j) {
      for (Index start = first; start < first + count; start += kRowsPerRun) {
        const ConstVectorView run = values.col(j).segment(start, std::min(kRowsPerRun, first + count - start));
        if (surelyFinite(run)) continue;
        for (Index i = 0; i < run.size; ++i) {
          if (!std::isnan(run[i])) continue;
          ++foundHere;
          if (marks) (*marks)[start + i] = 1;
        }
      }
    }
    found += foundHere;
  });
  return found;
}

}  // namespace eigenstat::core
