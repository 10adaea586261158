#pragma once

#include <functional>

#include "core/dense/householder.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// A block of reflectors as I − V T Vᵀ.
struct CompactReflectors {
  CompactReflectors(const Reflectors& block, const Context& context);

  /// V, with its unit diagonal and upper zeros stored.
  Workspace v;
  Workspace t;
};

/// At most kReflectorBlock reflectors, packed once for a target of many columns. The target is then updated in place, a
/// few columns at a time, whereas the general product would pack it and pass over all of it twice.
class PackedReflectors {
 public:
  /// Whether a target has enough columns to be worth the packing, and to divide among threads.
  static bool suit(ConstMatrixView c);

  /// With `transposed` they stand for Qᵀ.
  PackedReflectors(const Reflectors& block, bool transposed, const Context& context);

  /// c ← Q c. One thread runs `beside` concurrently, so that serial work does not hold up the others.
  void apply(MatrixView c, const Context& context, const std::function<void()>& beside = [] {}) const;

 private:
  void applyToStrip(MatrixView c) const;

  /// The number of reflectors, or 0 if they are all the identity.
  Index count_;
  /// Vᵀ, −T or its transpose, and V, each in the panels that the kernel reads.
  Workspace across_;
  Workspace middle_;
  Workspace down_;
};

}  // namespace eigenstat::core
