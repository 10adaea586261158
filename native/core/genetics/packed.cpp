#include "core/genetics/packed.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace eigenstat::core::genetics {

Decoder::Decoder(const CodeValues& values) {
  for (int codes = 0; codes < 16; ++codes) {
    pairs_[codes][0] = values[codes % 4];
    pairs_[codes][1] = values[codes / 4];
  }
}

void Decoder::decode(const std::uint8_t* bytes, VectorView to) const {
  const Index whole = to.size / 4;
  for (Index k = 0; k < whole; ++k) {
    const unsigned byte = bytes[k];
    std::memcpy(to.data + 4 * k, pairs_[byte % 16], sizeof pairs_[0]);
    std::memcpy(to.data + 4 * k + 2, pairs_[byte / 16], sizeof pairs_[0]);
  }
  for (Index i = 4 * whole; i < to.size; ++i) to[i] = pairs_[bytes[whole] >> (i % 4 * 2) & 3][0];
}

CallCounts Variant::counts() const {
  CallCounter counter;
  forEachWord(0, wordsFor(samples), [&](Index, Word word) { counter.add(word); });
  return counter.among(samples);
}

Index PackedBlock::validate() const {
  expect(samples > 0 && samples <= std::numeric_limits<std::int32_t>::max(), "at least one sample, and under 2^31");
  expect(bytes.size % bytesFor(samples) == 0, "whole variants");
  return variants();
}

PackedBlock PackedBlock::select(ConstIndexView chosen, std::vector<std::uint8_t>& storage) const {
  const Index stride = bytesFor(chosen.size);
  storage.resize(variants() * stride);
  for (Index j = 0; j < variants(); ++j) {
    const std::uint8_t* const from = (*this)[j].bytes;
    const auto codeAt = [&](Index k) {
      const auto sample = static_cast<std::uint32_t>(chosen[k]);
      return from[sample / 4] >> (sample % 4 * 2) & 3;
    };
    std::uint8_t* to = storage.data() + j * stride;
    Index k = 0;
    for (; k + 4 <= chosen.size; k += 4) {
      *to++ = static_cast<std::uint8_t>(codeAt(k) | codeAt(k + 1) << 2 | codeAt(k + 2) << 4 | codeAt(k + 3) << 6);
    }
    if (k < chosen.size) *to = 0;
    for (; k < chosen.size; ++k) *to |= static_cast<std::uint8_t>(codeAt(k) << (k % 4 * 2));
  }
  return {storage, chosen.size};
}

}  // namespace eigenstat::core::genetics
