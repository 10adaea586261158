#include "core/csv/levels.h"

#include <algorithm>

#include "core/csv/collation.h"
#include "core/csv/word_table.h"
#include "core/runtime/platform/intrinsics.h"

namespace eigenstat::core::csv {
namespace {

constexpr std::int32_t kLeftOut = -1;
/// The limit on the table of repeated words, to keep it in cache. Repeats that it misses are found by the sort.
constexpr Index kMaxRemembered = Index{1} << 15;
constexpr Index kMaxTasks = 64;
constexpr std::size_t kPrefetchDistance = 12;
constexpr Index kWordsPerCheckpoint = Index{1} << 16;
/// About how many operations a word takes, for Context::sizedFor.
constexpr double kWorkPerWord = 200;

bool risesWithin(ConstIndexView bounds, Index size) {
  return bounds.size > 0 && bounds[0] >= 0 && bounds[bounds.size - 1] <= size &&
         std::is_sorted(bounds.begin(), bounds.end());
}

bool isPrintableAscii(const std::uint8_t* first, const std::uint8_t* last) {
  std::uint8_t others = 0;
  for (; first != last; ++first) others |= *first < ' ' || *first > '~';
  return others == 0;
}

class GroupSorter {
 public:
  GroupSorter(PackedWords words, IndexView codes, Span<std::uint8_t> levelText, IndexView levelEnds,
              const Context& context)
      : words_(words),
        codes_(codes),
        levelText_(levelText),
        levelEnds_(levelEnds),
        context_(context),
        collator_(words, context) {}

  /// Gives the group's entry in `levelCounts`.
  std::int32_t sort(std::int32_t first, std::int32_t last) {
    findRepeats(first, last);
    collator_.sort(items_);
    std::int32_t count = 0;
    std::int32_t end = words_.starts[first];
    std::string_view previous;
    for (std::size_t i = 0; i < items_.size(); ++i) {
      // Prefetch in two stages: sorted words are scattered through the text, and each takes two dependent loads.
      if (i + 2 * kPrefetchDistance < items_.size()) {
        const std::int32_t later = items_[i + 2 * kPrefetchDistance].word;
        platform::prefetch(words_.starts.data + later);
        platform::prefetchToWrite(codes_.data + later);
        platform::prefetch(words_[items_[i + kPrefetchDistance].word].data());
      }
      const SortItem& item = items_[i];
      const std::string_view text = words_[item.word];
      if (count == 0 || text != previous) {
        std::copy(text.begin(), text.end(), reinterpret_cast<char*>(levelText_.data) + end);
        end += static_cast<std::int32_t>(text.size());
        levelEnds_[first + count++] = end;
        previous = text;
      }
      codes_[item.word] = count - 1;
    }
    for (const auto& [word, original] : repeats_) codes_[word] = codes_[original];
    return isPrintableAscii(levelText_.data + words_.starts[first], levelText_.data + end) ? count : -count;
  }

 private:
  void findRepeats(std::int32_t first, std::int32_t last) {
    items_.clear();
    reserveToFill(items_, last - first);
    repeats_.clear();
    table_.reset(std::min<Index>(last - first, kMaxRemembered));
    for (std::int32_t word = first; word < last; ++word) {
      if (word % kWordsPerCheckpoint == 0) context_.checkpoint();
      if (codes_[word] == kLeftOut) continue;
      const std::int32_t original = table_.numberOf(words_[word], word, [&](Index known) { return words_[known]; });
      if (original == word) {
        items_.push_back({0, word});
      } else {
        repeats_.emplace_back(word, original);
      }
    }
  }

  const PackedWords words_;
  const IndexView codes_;
  const Span<std::uint8_t> levelText_;
  const IndexView levelEnds_;
  const Context& context_;
  Collator collator_;
  WordTable table_;
  std::vector<SortItem> items_;
  std::vector<std::pair<std::int32_t, std::int32_t>> repeats_;
};

}  // namespace

void sortLevels(Bytes text, ConstIndexView starts, ConstIndexView firsts, IndexView codes, Span<std::uint8_t> levelText,
                IndexView levelEnds, IndexView levelCounts, const Context& context) {
  expect(risesWithin(starts, text.size) && risesWithin(firsts, starts.size - 1), "words and groups in order");
  expectSize(codes, starts.size - 1);
  expectSize(levelText, text.size);
  expectSize(levelEnds, starts.size - 1);
  expectSize(levelCounts, firsts.size - 1);
  const Context inner = context.serial();
  context.sizedFor(kWorkPerWord * static_cast<double>(codes.size))
      .parallelRanges(levelCounts.size, levelCounts.size / kMaxTasks + 1, [&](Index from, Index size) {
        GroupSorter sorter({text, starts}, codes, levelText, levelEnds, inner);
        for (Index group = from; group < from + size; ++group)
          levelCounts[group] = sorter.sort(firsts[group], firsts[group + 1]);
      });
}

}  // namespace eigenstat::core::csv
