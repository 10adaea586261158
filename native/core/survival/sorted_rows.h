#pragma once

#include "core/runtime/views.h"

// For the kernels that take rows as sortByTime leaves them.
namespace eigenstat::core {

/// A checked copy of `ends`, after a 0: stratum s has the positions from element s up to element s + 1.
inline Indices stratumBounds(ConstIndexView ends, Index rows) {
  Indices bounds(1);
  bounds.insert(bounds.end(), ends.begin(), ends.end());
  for (Index s = 0; s < ends.size; ++s) expect(bounds[s] <= bounds[s + 1], "the ends of the strata to ascend");
  expect(bounds.back() == rows, "the last stratum to end with the rows");
  return bounds;
}

/// The position after the last one, below `end`, that has the same time as `first`.
inline Index endOfTies(ConstVectorView times, Index first, Index end) {
  Index next = first + 1;
  while (next < end && times[next] == times[first]) ++next;
  return next;
}

}  // namespace eigenstat::core
