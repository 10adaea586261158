#include "core/stats/sorting.h"

#include <cmath>
#include <numeric>

#include "core/runtime/ordered_bits.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {
namespace {

constexpr Index kLongestInsertion = 24;
/// Few enough that the ends of all the buckets stay in the cache.
constexpr Index kMaxBuckets = 1 << 12;
constexpr Index kShortestShared = 1 << 16;

double valueOf(double item) { return item; }
double valueOf(const Tagged& item) { return item.value; }

template <class Item>
void insertionSort(Span<Item> items) {
  for (Index i = 1; i < items.size; ++i) {
    const Item item = items[i];
    Index k = i;
    for (; k > 0 && valueOf(item) < valueOf(items[k - 1]); --k) items[k] = items[k - 1];
    items[k] = item;
  }
}

/// A stable radix sort from the leading bits. Each level takes at least four of the 64, which bounds the depth.
template <class Item>
void radixSort(Span<Item> items, Item* spare, const Context& context) {
  if (items.size <= kLongestInsertion) return insertionSort(items);
  std::uint64_t least = ~std::uint64_t{0};
  std::uint64_t most = 0;
  for (const Item& item : items) {
    least = std::min(least, orderedBits(valueOf(item)));
    most = std::max(most, orderedBits(valueOf(item)));
  }
  if (least == most) return;

  const Buckets buckets(least, most, std::min(2 * items.size, kMaxBuckets));
  std::vector<Index> ends(buckets.count() + 1);
  for (const Item& item : items) ++ends[buckets.of(valueOf(item)) + 1];
  const Index largest = *std::max_element(ends.begin(), ends.end());
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  for (const Item& item : items) spare[ends[buckets.of(valueOf(item))]++] = item;
  std::copy_n(spare, items.size, items.data);
  if (largest <= kLongestInsertion) return insertionSort(items);

  const auto sortBucket = [&](Index bucket, const Context& within) {
    const Index first = bucket == 0 ? 0 : ends[bucket - 1];
    radixSort(items.segment(first, ends[bucket] - first), spare + first, within);
  };
  const auto count = static_cast<Index>(buckets.count());
  if (items.size >= kShortestShared) {
    context.parallelFor(count, [&](Index bucket) { sortBucket(bucket, context.serial()); });
  } else {
    for (Index bucket = 0; bucket < count; ++bucket) sortBucket(bucket, context);
  }
}

template <class Item, class ItemOf>
std::vector<Item> sortedItems(ConstVectorView values, const Context& context, const ItemOf& itemOf) {
  std::vector<Item> items;
  items.reserve(values.size);
  prepareToFill(items.data(), values.size * static_cast<Index>(sizeof(Item)));
  for (Index row = 0; row < values.size; ++row) {
    const Item item = itemOf(row);
    if (!std::isnan(valueOf(item))) items.push_back(item);
  }
  const Workspace spare(static_cast<Index>(items.size()), sizeof(Item) / sizeof(double));
  radixSort(Span<Item>(items), reinterpret_cast<Item*>(spare.data), context);
  return items;
}

}  // namespace

Vector sortedValues(ConstVectorView values, const Context& context) {
  return sortedItems<double>(values, context, [&](Index row) { return values[row]; });
}

std::vector<Tagged> sortedRows(ConstVectorView values, const Context& context) {
  return sortedItems<Tagged>(values, context, [&](Index row) { return Tagged{values[row], row}; });
}

std::vector<Tagged> sortedWithTags(ConstVectorView values, ConstIndexView tags, const Context& context) {
  expectSize(tags, values.size);
  return sortedItems<Tagged>(values, context, [&](Index row) { return Tagged{values[row], tags[row]}; });
}

}  // namespace eigenstat::core
