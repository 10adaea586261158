#include "core/expressions/typical_values.h"

#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <set>

namespace eigenstat::core {
namespace {

constexpr Index kRowsPerTask = 16384;

template <class Read>
double meanOf(Index size, const Read& read, const Context& context) {
  constexpr Index kLanes = 4;
  std::vector<std::array<double, 2>> parts(ceilDiv(size, kRowsPerTask));
  context.sizedFor(productWork(size, 1, 2)).parallelRanges(size, kRowsPerTask, [&](Index first, Index count) {
    // Independent sums hide the latency of addition. Dividing each term first prevents overflow.
    double sums[kLanes] = {};
    const double share = 1 / static_cast<double>(size);
    Index present = 0;
    for (Index i = 0; i < count; i += kLanes) {
      for (Index lane = 0; lane < kLanes && i + lane < count; ++lane) {
        const double value = read(first + i + lane);
        sums[lane] += std::isnan(value) ? 0 : value * share;
        present += !std::isnan(value);
      }
    }
    parts[first / kRowsPerTask] = {sums[0] + sums[1] + (sums[2] + sums[3]), static_cast<double>(present)};
  });
  double sum = 0;
  double present = 0;
  for (const auto& part : parts) {
    sum += part[0];
    present += part[1];
  }
  return sum * (static_cast<double>(size) / present);
}

template <class Read>
Index listDistinct(Index size, const Read& read, VectorView distinct, const Context& context) {
  // A small cache of recent values, which saves most searches of the set.
  constexpr int kRecentBits = 9;
  std::array<double, 1 << kRecentBits> recent;
  recent.fill(std::numeric_limits<double>::quiet_NaN());
  std::set<double> seen;
  for (Index i = 0; i < size; ++i) {
    if (i % kRowsPerTask == 0) context.checkpoint();
    const double value = read(i);
    std::uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    double& slot = recent[((bits ^ (bits >> 32)) * 0x9E3779B97F4A7C15ULL) >> (64 - kRecentBits)];
    if (slot == value || std::isnan(value)) continue;
    slot = value;
    seen.insert(value);
    if (static_cast<Index>(seen.size()) > distinct.size) return -1;
  }
  return std::copy(seen.begin(), seen.end(), distinct.begin()) - distinct.begin();
}

}  // namespace

TypicalValues findTypicalValues(ConstVectorView values, std::optional<ConstIndexView> rows, VectorView distinct,
                                const Context& context) {
  const auto summarise = [&](Index size, const auto& read) -> TypicalValues {
    return {meanOf(size, read, context), listDistinct(size, read, distinct, context.quiet())};
  };
  if (!rows) return summarise(values.size, [&](Index i) { return values[i]; });
  expectIndices(*rows, values.size);
  return summarise(rows->size, [&](Index i) { return values[(*rows)[i]]; });
}

}  // namespace eigenstat::core
