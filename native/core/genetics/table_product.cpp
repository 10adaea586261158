// The method of the four Russians. Each call becomes a digit from 0 to 2, so the four samples of a byte can add one of
// only 81 combinations of their rows. These are tabulated once for many variants, each of which then takes one addition
// for a byte, where a product would decode it and take four multiplications.
#include "core/genetics/table_product.h"

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::genetics {
namespace {

using namespace simd;

constexpr Index kEntries = 81;
constexpr Index kTables = sizeof(Word);
/// The packets of basis columns handled at a time. A word's tables then take 62 kB, or 83 kB with eight lanes.
constexpr Index kMaxPackets = ceilDiv(12, kLanes);
/// A cache line of each variant is read at a time.
constexpr Index kStripWords = 8;
/// Variants per task: enough to be worth building the tables, and few enough that their sums stay in the L2 cache.
constexpr Index kMaxVariants = 1024;
/// Samples are summed in panels, which gives the threads more tasks and keeps the rounding error down.
constexpr Index kMinPanelWords = 32;
constexpr Index kMaxPanels = 32;

using Words = Word __attribute__((vector_size(sizeof(Packet))));

/// Maps calls to base-3 digits. With a shift of 0 the digit is the allele count. With 2 it is 2 − count, so that a rare
/// variant still has mostly zeros. A missing call is 0, except with a shift of 1, where it is 1 and the digit is
/// otherwise the count.
class Digits {
 public:
  explicit Digits(int shift) : flip_(shift == 2 ? 0 : kLowBits), missing_(shift == 1 ? kLowBits : 0) {}

  /// Each byte's four digits, as a number in base 3.
  Words entriesOf(Words word) const {
    const Words high = word >> 1;
    const Words twos = (word ^ flip_) & (high ^ flip_) & kLowBits;
    const Words ones = (word ^ high) & (high | missing_) & kLowBits;
    const Words digits = 2 * twos + ones;
    const Words pairs = digits - (digits >> 2 & 0x3333333333333333);
    return pairs - 7 * (pairs >> 4 & 0x0f0f0f0f0f0f0f0f);
  }

 private:
  const Word flip_;
  const Word missing_;
};

/// The entries of a word whose digits are all 1.
constexpr Word kAllOnes = (1 + 3 + 9 + 27) * 0x0101010101010101;

/// Tabulates the 81 combinations for each byte of a word. `rows` holds the basis rows of its samples, in order.
template <Index kPackets>
void fillTables(const double* rows, double* tables) {
  constexpr Index kWidth = kPackets * kLanes;
  const auto combine = [](const double* pair, Packet(&sums)[9]) {
    const Packet a = load(pair);
    const Packet b = load(pair + kWidth);
    const Packet as[] = {broadcast(0), a, a + a};
    const Packet bs[] = {broadcast(0), b, b + b};
    for (Index k = 0; k < 9; ++k) sums[k] = as[k % 3] + bs[k / 3];
  };
  for (Index t = 0; t < kTables; ++t) {
    for (Index p = 0; p < kWidth; p += kLanes) {
      Packet low[9];
      Packet high[9];
      combine(rows + 4 * t * kWidth + p, low);
      combine(rows + (4 * t + 2) * kWidth + p, high);
      for (Index h = 0; h < 9; ++h) {
        for (Index l = 0; l < 9; ++l) store(tables + (t * kEntries + 9 * h + l) * kWidth + p, high[h] + low[l]);
      }
    }
  }
}

/// Adds to each column of `sums` the entries that its word names.
template <Index kPackets>
void addEntries(const double* tables, const Word* words, MatrixView sums) {
  constexpr Index kWidth = kPackets * kLanes;
  for (Index j = 0; j < sums.cols; ++j) {
    const auto* const entries = reinterpret_cast<const std::uint8_t*>(words + j);
    Packet sum[kPackets];
    for (Index p = 0; p < kPackets; ++p) sum[p] = load(tables + entries[0] * kWidth + p * kLanes);
#pragma GCC unroll 8
    for (Index t = 1; t < kTables; ++t) {
      const double* const entry = tables + t * kEntries * kWidth + entries[t] * kWidth;
      for (Index p = 0; p < kPackets; ++p) sum[p] += load(entry + p * kLanes);
    }
    double* const to = sums.data + j * sums.colStride;
    for (Index p = 0; p < kPackets; ++p) store(to + p * kLanes, load(to + p * kLanes) + sum[p]);
  }
}

/// The sums of some variants over one panel.
class Panel {
 public:
  Panel(PackedBlock block, Span<const int> shifts, const SampleBasis& basis, MatrixView sums)
      : block_(block),
        shifts_(shifts),
        basis_(basis),
        sums_(sums),
        totals_(sums.rows),
        tables_(std::min(sums.rows, kMaxPackets * kLanes), kTables * kEntries),
        // An odd number of cache lines, so that a variant's words do not compete for one place in the cache.
        stride_(roundUp(sums.cols, 16) + 8),
        entries_(kStripWords * stride_) {}

  void sum(Index firstWord, Index endWord, const Context& context) {
    fill(sums_, 0);
    for (Index first = firstWord; first < endWord; first += kStripWords) {
      context.checkpoint();
      const Index end = std::min(first + kStripWords, endWord);
      readStrip(first, end);
      for (Index col = 0; col < sums_.rows; col += kMaxPackets * kLanes) addStrip<kMaxPackets>(first, end, col);
    }
    for (Index j = 0; j < sums_.cols; ++j) {
      if (shifts_[j] == 1) addScaled(-1, totals_, sums_.col(j));
      if (shifts_[j] == 2) multiplyBy(-1, sums_.col(j));
    }
  }

 private:
  /// Only a variant's last strip can be short, since a panel is whole strips.
  void readStrip(Index first, Index end) {
    constexpr Index kVariantsAhead = 16;
    const PackedBlock block = block_;
    const Index stride = stride_;
    const Index count = sums_.cols;
    const bool isShort = (first + kStripWords) * kSamplesPerWord > block.samples;
    Word padded[kStripWords] = {};
    Word* const to = entries_.data();
    for (Index j = 0; j < count; ++j) {
      const std::uint8_t* const ahead = block[std::min(j + kVariantsAhead, count - 1)].bytes;
      platform::prefetch(ahead + first * sizeof(Word));
      platform::prefetch(ahead + std::min<Index>(end * sizeof(Word), bytesFor(block.samples)) - 1);
      const Digits digits(shifts_[j]);
      const std::uint8_t* from = block[j].bytes + first * sizeof(Word);
      if (isShort) {
        block[j].forEachWord(first, end, [&](Index k, Word word) { padded[k - first] = word; });
        from = reinterpret_cast<const std::uint8_t*>(padded);
      }
      for (Index k = 0; k < kStripWords; k += kLanes) {
        Words words;
        std::memcpy(&words, from + k * sizeof(Word), sizeof words);
        words = digits.entriesOf(words);
        for (Index lane = 0; lane < kLanes; ++lane) to[(k + lane) * stride + j] = words[lane];
      }
    }
  }

  template <Index kPackets>
  void addStrip(Index first, Index end, Index col) {
    constexpr Index kWidth = kPackets * kLanes;
    if constexpr (kPackets > 1) {
      if (col + kWidth > sums_.rows) return addStrip<kPackets - 1>(first, end, col);
    }
    const Index count = std::min(kWidth, basis_.cols() - col);
    double rows[kSamplesPerWord * kWidth] = {};
    for (Index k = first; k < end; ++k) {
      std::int32_t samples[kSamplesPerWord];
      for (Index i = 0; i < kSamplesPerWord; ++i) samples[i] = static_cast<std::int32_t>(k * kSamplesPerWord + i);
      basis_.gather({samples, kSamplesPerWord}, col, {rows, count, kSamplesPerWord, 1, kWidth});
      fillTables<kPackets>(rows, tables_.data);
      addEntries<kPackets>(tables_.data, &entries_[(k - first) * stride_], sums_.middleRows(col, kWidth));
      addEntries<kPackets>(tables_.data, &kAllOnes, {&totals_[col], kWidth, 1});
    }
  }

  const PackedBlock block_;
  const Span<const int> shifts_;
  const SampleBasis& basis_;
  const MatrixView sums_;
  /// The column sums of the panel's rows of the basis.
  Vector totals_;
  const Workspace tables_;
  const Index stride_;
  /// For each word of a strip, those of all the variants.
  std::vector<Word> entries_;
};

}  // namespace

TableProduct::TableProduct(PackedBlock block, Span<const int> shifts, const SampleBasis& basis, const Context& context)
    : variants_(block.variants()) {
  if (variants_ == 0) return;
  const Index words = wordsFor(block.samples);
  const Index panelWords = std::max(kMinPanelWords, roundUp(ceilDiv(words, kMaxPanels), kStripWords));
  const Index panels = ceilDiv(words, panelWords);
  const Index groupSize = ceilDiv(variants_, ceilDiv(variants_, kMaxVariants));
  sums_ = Workspace(roundUp(basis.cols(), kLanes), panels * variants_);
  context.parallelFor(ceilDiv(variants_, groupSize) * panels, [&](Index task) {
    const Index panel = task % panels;
    const Index first = task / panels * groupSize;
    const Index count = std::min(groupSize, variants_ - first);
    Panel(block.segment(first, count), shifts.segment(first, count), basis,
          sums_.middleCols(panel * variants_ + first, count))
        .sum(panel * panelWords, std::min((panel + 1) * panelWords, words), context.serial());
  });
}

void TableProduct::column(Index j, VectorView dots) const {
  std::copy_n(sums_.at(0, j), dots.size, dots.data);
  for (Index k = j + variants_; k < sums_.cols; k += variants_) addScaled(1, sums_.col(k).head(dots.size), dots);
}

}  // namespace eigenstat::core::genetics
