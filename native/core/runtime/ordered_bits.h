#pragma once

#include <cstdint>
#include <cstring>

namespace eigenstat::core {

/// An integer that ascends with `value`, and is the same for 0 and −0. Not for NaN.
inline std::uint64_t orderedBits(double value) {
  value += 0.0;
  std::uint64_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  return bits ^ ((0 - (bits >> 63)) | (std::uint64_t{1} << 63));
}

/// Cuts the values from `least` to `most` into ascending buckets, by the leading bits in which they differ.
class Buckets {
 public:
  Buckets(std::uint64_t least, std::uint64_t most, std::uint64_t maxCount) : least_(least) {
    while ((most - least) >> shift_ >= maxCount) ++shift_;
    count_ = static_cast<std::size_t>((most - least) >> shift_) + 1;
  }

  std::size_t count() const { return count_; }
  std::size_t of(double value) const { return static_cast<std::size_t>((orderedBits(value) - least_) >> shift_); }

 private:
  std::uint64_t least_;
  int shift_ = 0;
  std::size_t count_;
};

}  // namespace eigenstat::core
