#pragma once

#include "core/stats/sorting.h"

namespace eigenstat::core {

/// Finite times in ascending order, where those that differ by rounding alone have become the least of them.
class TimeSequence {
 public:
  TimeSequence(ConstVectorView times, const Context& context);

  /// Calls visit(time, index) for each. Times that were equal come in the order of their indices.
  template <class Visit>
  void forEach(const Visit& visit) const {
    if (indices_.empty()) {
      for (const Tagged& item : sorted_) visit(item.value, item.tag);
      return;
    }
    Index next = 0;
    for (const Tagged& run : sorted_) {
      for (; next < run.tag; ++next) visit(run.value, static_cast<Index>(indices_[next]));
    }
  }

 private:
  bool sortByCounting(ConstVectorView times, const Context& context);

  /// Each time with its index; or, where there are `indices_`, each distinct time with the end of its run of those.
  std::vector<Tagged> sorted_;
  std::vector<std::uint32_t> indices_;
};

}  // namespace eigenstat::core
