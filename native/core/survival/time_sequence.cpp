#include "core/survival/time_sequence.h"

#include <cmath>
#include <cstring>
#include <limits>

namespace eigenstat::core {
namespace {

/// Enough for the days of a lifetime, or the hours of seven years.
constexpr Index kMaxCountedTimes = 1 << 16;
constexpr int kSlotBits = 18;
/// Fewer times would not repay the table.
constexpr Index kMinToCount = 1 << 15;
/// Times that collide more often than this are left to the sort.
constexpr Index kMaxProbes = 64;

/// The square root of the machine's epsilon.
constexpr double kTolerance = 0x1p-26;

/// As survival's aeqSurv: a gap counts where it passes the tolerance both by itself and relative to the mean size of
/// the distinct times.
void mergeNearTimes(std::vector<Tagged>& sorted) {
  double sum = 0;
  double distinct = 0;
  forEachRun(sorted, [&](Index first, Index) {
    sum += std::abs(sorted[first].value) * kTolerance;
    ++distinct;
  });
  const double widestGap = std::max(kTolerance, sum / distinct);
  double previous = -std::numeric_limits<double>::infinity();
  double merged = 0;
  for (Tagged& time : sorted) {
    // Adding zero turns −0 into 0.
    if (time.value - previous > widestGap) merged = time.value + 0.0;
    previous = std::exchange(time.value, merged);
  }
}

/// Numbers the distinct times as they first come. False where there are too many, or one is NaN.
bool codeTimes(ConstVectorView times, Vector& distinct, std::vector<std::uint16_t>& codes) {
  Indices slots(std::size_t{1} << kSlotBits, -1);
  codes.reserve(times.size);
  for (const double time : times) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &time, sizeof bits);
    std::size_t at = ((bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15) >> (64 - kSlotBits);
    for (Index probes = 0; slots[at] >= 0 && distinct[slots[at]] != time; at = (at + 1) & (slots.size() - 1)) {
      if (++probes == kMaxProbes) return false;
    }
    if (slots[at] < 0) {
      if (static_cast<Index>(distinct.size()) == kMaxCountedTimes || std::isnan(time)) return false;
      slots[at] = static_cast<std::int32_t>(distinct.size());
      distinct.push_back(time);
    }
    codes.push_back(static_cast<std::uint16_t>(slots[at]));
  }
  return true;
}

}  // namespace

TimeSequence::TimeSequence(ConstVectorView times, const Context& context) {
  if (times.size == 0) return;
  const bool areCounted = times.size >= kMinToCount && sortByCounting(times, context);
  if (!areCounted) sorted_ = sortedRows(times, context);
  const bool hasNaN = !areCounted && static_cast<Index>(sorted_.size()) < times.size;
  if (hasNaN || std::isinf(sorted_.front().value) || std::isinf(sorted_.back().value))
    throw Error(kNotFinite, "expected finite times");
  mergeNearTimes(sorted_);
}

/// Times are mostly whole days, so that few are distinct. Counting then needs a fifth of the memory that sorting does.
bool TimeSequence::sortByCounting(ConstVectorView times, const Context& context) {
  Vector distinct;
  std::vector<std::uint16_t> codes;
  if (!codeTimes(times, distinct, codes)) return false;
  context.checkpoint(0.5);
  std::vector<Index> next(distinct.size());
  for (const std::uint16_t code : codes) ++next[code];
  sorted_ = sortedRows(distinct, context.quiet());
  Index end = 0;
  for (Tagged& run : sorted_) {
    const Index count = std::exchange(next[run.tag], end);
    end += count;
    run.tag = end;
  }
  indices_.resize(times.size);
  for (Index i = 0; i < times.size; ++i) indices_[next[codes[i]]++] = static_cast<std::uint32_t>(i);
  return true;
}

}  // namespace eigenstat::core
