#include "core/stats/moments.h"

#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// With `Skip`, NaN cells are left out. Without `Squares`, those stay 0.
template <bool Skip, bool Squares>
Moments sumAbout(ConstVectorView cells, double centre) {
  constexpr Index kSums = 4;
  Packet counts[kSums];
  Packet sums[kSums];
  Packet squares[kSums];
  for (Index k = 0; k < kSums; ++k) counts[k] = sums[k] = squares[k] = broadcast(0);
  const auto add = [&](Index k, Index first) {
    const Packet value = load(&cells[first]);
    Packet deviation = value - broadcast(centre);
    if constexpr (Skip) {
      const Packet present = pcmp_eq(value, value);
      deviation = pand(present, deviation);
      counts[k] += pand(present, broadcast(1));
    }
    sums[k] += deviation;
    if constexpr (Squares) squares[k] = pmadd(deviation, deviation, squares[k]);
  };
  Index i = 0;
  for (; i + kSums * kLanes <= cells.size; i += kSums * kLanes) {
    for (Index k = 0; k < kSums; ++k) add(k, i + k * kLanes);
  }
  for (; i + kLanes <= cells.size; i += kLanes) add(0, i);
  const auto total = [](const Packet* parts) { return sumOf((parts[0] + parts[1]) + (parts[2] + parts[3])); };
  Moments moments{Skip ? total(counts) : static_cast<double>(i), centre, total(sums), total(squares)};
  for (; i < cells.size; ++i) {
    if (Skip && cells[i] != cells[i]) continue;
    const double deviation = cells[i] - centre;
    moments.count += 1;
    moments.sum += deviation;
    if constexpr (Squares) moments.squares += deviation * deviation;
  }
  return moments;
}

/// The corrected two-pass method of Chan, Golub and LeVeque (1983).
template <bool Skip>
Moments centred(ConstVectorView cells, const Moments& aboutZero) {
  if (aboutZero.count == 0) return {};
  const Moments rough = sumAbout<Skip, true>(cells, aboutZero.sum / aboutZero.count);
  const double shift = rough.sum / rough.count;
  // If the first mean's error is not negligible against the spread, shifting the sums would cancel, so recompute them.
  if (shift * rough.sum > 1e-4 * rough.squares) return sumAbout<Skip, true>(cells, rough.centre + shift);
  return rough.about(rough.centre + shift);
}

}  // namespace

Moments Moments::of(ConstVectorView cells) {
  const Moments all = sumAbout<false, false>(cells, 0);
  return all.sum == all.sum ? centred<false>(cells, all) : centred<true>(cells, sumAbout<true, false>(cells, 0));
}

Moments Moments::about(double otherCentre) const {
  const double shift = centre - otherCentre;
  return {count, otherCentre, sum + count * shift, squares + shift * (2 * sum + count * shift)};
}

void Moments::merge(const Moments& other) {
  if (other.count == 0) return;
  if (count == 0) {
    *this = other;
    return;
  }
  const double mean = centre + (sum + other.sum + other.count * (other.centre - centre)) / (count + other.count);
  const Moments first = about(mean);
  const Moments second = other.about(mean);
  *this = {count + other.count, mean, first.sum + second.sum, first.squares + second.squares};
}

}  // namespace eigenstat::core
