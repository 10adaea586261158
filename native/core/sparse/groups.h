#pragma once

#include <numeric>

#include "core/sparse/storage.h"

namespace eigenstat::core::sparse {

/// Groups the positions of an array by key: for each key below `keyCount`, its positions in ascending order.
struct Groups {
  /// A negative key is passed over.
  Groups(const Indices& keys, Index keyCount) : starts(keyCount + 1), members(keys.size()) {
    for (const Int key : keys) {
      if (key >= 0) ++starts[key];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (Index k = sizeOf(keys) - 1; k >= 0; --k) {
      if (keys[k] >= 0) members[--starts[keys[k]]] = static_cast<Int>(k);
    }
  }
  Index count() const { return sizeOf(starts) - 1; }
  ConstIndexView operator[](Index key) const { return {members.data() + starts[key], starts[key + 1] - starts[key]}; }

  Indices starts;
  Indices members;
};

}  // namespace eigenstat::core::sparse
