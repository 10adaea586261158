#pragma once

#include <functional>

#include "core/dense/householder.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

/// A block of reflectors as I − V T Vᵀ.
struct CompactReflectors {
  CompactReflectors(const Reflectors& block, const Context& context);

  /// With its ones and zeros.
  Workspace v;
  Workspace t;
};

/// At most kReflectorBlock reflectors, laid out once for a target of many columns. The target is then read where it
/// lies, and a few of its columns at a time, while the general product would pack it and pass over all of it twice.
class PackedReflectors {
 public:
  /// Whether a target has enough columns to repay the packing, and to share among threads.
  static bool suit(ConstMatrixView c);

  /// With `transposed` they stand for Qᵀ.
  PackedReflectors(const Reflectors& block, bool transposed, const Context& context);

  /// c ← Q c. One thread runs `beside` meanwhile, which keeps serial work from holding up the others.
  void apply(MatrixView c, const Context& context, const std::function<void()>& beside = [] {}) const;

 private:
  void applyToStrip(MatrixView c) const;

  /// 0 where they change nothing.
  Index count_;
  /// Vᵀ, −T or its transpose, and V, each in the panels that the kernel reads.
  Workspace across_;
  Workspace middle_;
  Workspace down_;
};

}  // namespace eigenstat::core
