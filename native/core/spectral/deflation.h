#pragma once

#include <optional>

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"
#include "core/spectral/bulge.h"

namespace eigenstat::core {

/// Aggressive early deflation: finds eigenvalues that have converged in a window at the end of an unreduced Hessenberg
/// block, although no subdiagonal entry is negligible yet. It works on a copy of the window.
class Deflation {
 public:
  Deflation(ConstMatrixView h, Interval window, const Context& context);

  /// How many eigenvalues have converged.
  Index converged() const { return window_.size() - remaining_; }

  /// Splits them off at the end of the window, by a similarity that is made to the columns of `basis` too.
  void apply(MatrixView h, MatrixView basis, const Context& context) const;

  /// The window's other eigenvalues, in at most `count` pairs. Those nearest to converging come first.
  std::vector<ValuePair> shifts(Index count) const;

 private:
  bool hasConverged(Index first, Index size) const;
  void separateConverged(const Context& context);
  void restoreHessenberg(const Context& context);
  void recordValues(Index first, Index size);

  Interval window_;
  /// The subdiagonal cell before the window.
  double coupling_;
  /// The window, with the row and the column before it.
  Workspace bordered_;
  MatrixView t_;
  Workspace vectors_;
  Index remaining_;
  std::vector<ValuePair> pairs_;
  /// A real eigenvalue that waits for a second, to make a pair.
  std::optional<double> unpaired_;
};

}  // namespace eigenstat::core
