#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core {

/// A value, with what the caller wants to know of it after sorting: its row, or its group.
struct Tagged {
  double value;
  Index tag;
};

/// The values that are not missing, ascending.
Vector sortedValues(ConstVectorView values, const Context& context);

/// The same, each tagged with its row. Equal values are in the order of their rows.
std::vector<Tagged> sortedRows(ConstVectorView values, const Context& context);

/// The same, each tagged with its element of `tags`.
std::vector<Tagged> sortedWithTags(ConstVectorView values, ConstIndexView tags, const Context& context);

/// Calls visit(first, count) for each run of equal values, in order.
template <class Visit>
void forEachRun(const std::vector<Tagged>& sorted, const Visit& visit) {
  const auto size = static_cast<Index>(sorted.size());
  for (Index first = 0, end = 0; first < size; first = end) {
    for (++end; end < size && sorted[end].value == sorted[first].value;) ++end;
    visit(first, end - first);
  }
}

/// The mean of the ranks, from 1, of `count` equal values that follow `before` smaller ones.
inline double sharedRank(Index before, Index count) { return static_cast<double>(2 * before + count + 1) / 2; }

}  // namespace eigenstat::core
