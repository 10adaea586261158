#pragma once

#include "core/runtime/context.h"
#include "core/spectral/bulge.h"

namespace eigenstat::core {

/// One stage of a sweep, in which a chain of bulges moves some rows down within a window of the diagonal. It keeps the
/// reflectors, which the cells outside the window still need.
class Stage {
 public:
  /// How many stages take this many bulges through `block`.
  static Index countFor(Interval block, Index bulges);

  Stage(Interval block, Index bulges, Index index);

  /// Moves the bulges, of which each has a pair of shifts.
  void chase(MatrixView h, const std::vector<ValuePair>& shifts);

  /// Multiplies `a`, in any layout, by the reflectors from the right. It has a column for each one of the window.
  /// No row's result depends on the other rows.
  void applyTo(MatrixView a) const;

  Interval window;

 private:
  /// The steps that a bulge takes in this stage, which may be none.
  Interval stepsOf(Index bulge) const;
  void applyToStrip(double* strip) const;

  Interval block_;
  Index bulges_;
  Index index_;
  std::vector<SmallReflector> reflectors_;
};

/// A QR step on `block` of h for each pair of shifts. Gives the stages, for `updateBasis`.
std::vector<Stage> sweep(MatrixView h, Interval block, const std::vector<ValuePair>& shifts, const Context& context);

/// Applies a sweep to the columns of `basis`, while one thread first runs `meanwhile`.
void updateBasis(MatrixView basis, const std::vector<Stage>& stages, const std::function<void()>& meanwhile,
                 const Context& context);

}  // namespace eigenstat::core
