#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/views.h"

// Genotypes as a .bed file holds them: two bits for each sample, the first sample in a byte's lowest bits.
namespace eigenstat::core::genetics {

using Bytes = Span<const std::uint8_t>;

/// The codes, by how many copies of allele 1 they stand for.
enum Code { kTwo = 0, kMissing = 1, kOne = 2, kNone = 3 };

/// A number for each code.
using CodeValues = std::array<double, 4>;

constexpr Index bytesFor(Index samples) { return ceilDiv(samples, 4); }

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

/// The codes of 32 samples.
using Word = std::uint64_t;
inline constexpr Index kSamplesPerWord = 32;
inline constexpr Word kLowBits = 0x5555555555555555;

constexpr Index wordsFor(Index samples) { return ceilDiv(samples, kSamplesPerWord); }

struct CallCounts {
  Index called() const { return two + one + none; }
  bool isConstant() const { return (two > 0) + (one > 0) + (none > 0) < 2; }
  /// Of allele 1; NaN without a call.
  double frequency() const { return static_cast<double>(2 * two + one) / static_cast<double>(2 * called()); }

  Index two;
  Index one;
  Index none;
};

/// Counts the codes of words.
class CallCounter {
 public:
  void add(Word word) {
    const Word low = word & kLowBits;
    const Word high = word >> 1 & kLowBits;
    two_ += platform::countOnes(kLowBits & ~(low | high));
    one_ += platform::countOnes(high & ~low);
    missing_ += platform::countOnes(low & ~high);
  }
  /// The counts among this many `samples`. Every other position in the words must hold kNone.
  CallCounts among(Index samples) const { return {two_, one_, samples - two_ - one_ - missing_}; }

 private:
  Index two_ = 0;
  Index one_ = 0;
  Index missing_ = 0;
};

/// Turns bytes into numbers, two samples at a time.
class Decoder {
 public:
  Decoder() = default;
  explicit Decoder(const CodeValues& values);

  /// Fills `to` from the start of `bytes`.
  void decode(const std::uint8_t* bytes, VectorView to) const;

 private:
  double pairs_[16][2];
};

/// One variant. The bits after its last sample are ignored.
struct Variant {
  Code operator[](Index sample) const { return static_cast<Code>(bytes[sample / 4] >> (sample % 4 * 2) & 3); }
  /// Calls visit(k, word) for the words from `first` to before `end`. Past the last sample, the code is kNone.
  template <class Visit>
  void forEachWord(Index first, Index end, const Visit& visit) const {
    const Index whole = samples / kSamplesPerWord;
    const std::uint8_t* const from = bytes;
    for (Index k = first; k < std::min(end, whole); ++k) {
      Word word;
      std::memcpy(&word, from + k * sizeof word, sizeof word);
      visit(k, word);
    }
    if (end <= whole) return;
    const Index left = samples % kSamplesPerWord;
    Word word = 0;
    for (Index k = 0; k < bytesFor(left); ++k) word |= Word{from[whole * sizeof word + k]} << 8 * k;
    visit(whole, word | ~Word{0} << 2 * left);
  }
  CallCounts counts() const;
  /// From `first`, a multiple of 4, on.
  void decode(const Decoder& decoder, Index first, VectorView to) const { decoder.decode(bytes + first / 4, to); }

  const std::uint8_t* bytes;
  Index samples;
};

/// Variants, one after another.
struct PackedBlock {
  /// Checks the sizes, and gives the number of variants.
  Index validate() const;
  Index variants() const { return bytes.size / bytesFor(samples); }
  Variant operator[](Index j) const { return {bytes.data + j * bytesFor(samples), samples}; }
  PackedBlock segment(Index first, Index count) const {
    return {bytes.segment(first * bytesFor(samples), count * bytesFor(samples)), samples};
  }
  /// The calls of `chosen` samples, which are valid indices, packed again into `storage`.
  PackedBlock select(ConstIndexView chosen, std::vector<std::uint8_t>& storage) const;

  Bytes bytes;
  Index samples;
};

}  // namespace eigenstat::core::genetics
