#pragma once

#include "core/penalized/columns.h"

namespace eigenstat::core::penalized {

/// The dense columns rounded to 16-bit integers. A product with them reads a quarter of the memory, and is accurate
/// enough to prove that nearly every inactive column stays inactive.
class Sketch {
 public:
  /// A column that is not finite is held as zeros, and is for the caller to refuse.
  Sketch(const Columns& x, const Context& context);

  /// For each dense column j, its product with r lies within errors[j] of estimates[j].
  void estimate(ConstVectorView r, VectorView estimates, VectorView errors, const Context& context) const;

 private:
  std::int16_t* column(Index k) const { return reinterpret_cast<std::int16_t*>(storage_.at(0, k)); }

  const Index first_;
  const Workspace storage_;
  /// For each column, the value that the integer 1 represents.
  Vector steps_;
};

}  // namespace eigenstat::core::penalized
