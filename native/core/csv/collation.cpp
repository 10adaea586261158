#include "core/csv/collation.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core::csv {
namespace {

/// Fewer items than this are sorted by comparison.
constexpr Index kMinItemsToSplit = 48;

/// The primary order of the root collation. A capital weighs as its small letter does, and 0 is for the end of a word.
constexpr auto kWeights = [] {
  constexpr std::string_view order = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";
  std::array<std::uint8_t, 256> weights{};
  for (int byte = 0; byte < 256; ++byte) weights[byte] = static_cast<std::uint8_t>(std::max(byte, 127));
  for (std::size_t i = 0; i < order.size(); ++i) weights[order[i]] = static_cast<std::uint8_t>(i + 1);
  for (int letter = 0; letter < 26; ++letter) weights['A' + letter] = weights['a' + letter];
  return weights;
}();

}  // namespace

void reserveToFill(std::vector<SortItem>& items, Index size) {
  if (size <= static_cast<Index>(items.capacity())) return;
  items.clear();
  items.reserve(size);
  prepareToFill(items.data(), size * static_cast<Index>(sizeof(SortItem)));
}

void Collator::startAt(const Range& range) {
  for (SortItem* item = range.begin; item != range.end; ++item) {
    const std::string_view rest = words_[item->word].substr(range.depth, 8);
    std::uint64_t key = 0;
    for (std::size_t i = 0; i < rest.size(); ++i)
      key |= std::uint64_t{kWeights[static_cast<std::uint8_t>(rest[i])]} << (56 - 8 * i);
    item->key = key;
  }
  pending_.push_back(range);
}

void Collator::sortByKey(const Range& range) {
  std::sort(range.begin, range.end, [](const SortItem& a, const SortItem& b) { return a.key < b.key; });
  for (SortItem *first = range.begin, *last = first; first != range.end; first = last) {
    while (last != range.end && last->key == first->key) ++last;
    if (last - first > 1) pending_.push_back({first, last, range.depth});
  }
}

void Collator::splitByByte(const Range& range, int shift) {
  std::array<std::int32_t, 256> next{};
  reserveToFill(scratch_, range.end - range.begin);
  scratch_.assign(range.begin, range.end);
  for (const SortItem& item : scratch_) ++next[item.key >> shift & 0xff];
  std::int32_t first = 0;
  for (std::int32_t& bucket : next) {
    if (bucket > 1) pending_.push_back({range.begin + first, range.begin + first + bucket, range.depth});
    first += std::exchange(bucket, first);
  }
  for (const SortItem& item : scratch_) range.begin[next[item.key >> shift & 0xff]++] = item;
}

void Collator::sort(std::vector<SortItem>& items) {
  if (items.size() > 1) startAt({items.data(), items.data() + items.size(), 0});
  while (!pending_.empty()) {
    context_.checkpoint();
    const Range range = pending_.back();
    pending_.pop_back();
    const std::uint64_t key = range.begin->key;
    std::uint64_t differences = 0;
    for (const SortItem* item = range.begin; item != range.end; ++item) differences |= item->key ^ key;
    if (differences != 0 && range.end - range.begin >= kMinItemsToSplit) {
      splitByByte(range, 56 - platform::leadingZeros(differences) / 8 * 8);
    } else if (differences != 0) {
      sortByKey(range);
    } else if ((key & 0xff) != 0) {
      startAt({range.begin, range.end, range.depth + 8});
    } else {
      // Only case is left to tell them apart. A small letter comes first, and has the greater code.
      std::sort(range.begin, range.end,
                [&](const SortItem& a, const SortItem& b) { return words_[a.word] > words_[b.word]; });
    }
  }
}

}  // namespace eigenstat::core::csv
