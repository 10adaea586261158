#include "core/distributions/random.h"

#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "core/distributions/twister.h"
#include "core/distributions/variates.h"
#include "core/runtime/memory.h"

namespace eigenstat::core::distributions {
namespace {

/// Above this many items, R samples up to half of them by rejecting repeats instead of shuffling.
constexpr Index kMaxShuffled = 10000000;

int bitsFor(Index count) {
  int bits = 0;
  while ((Index{1} << bits) < count) ++bits;
  return bits;
}

void expectAlive(const Twister& twister) {
  if (!twister.isAlive()) throw Error(kValue, "expected a seeded generator");
}

/// Draws from what is left, and moves the last item into the gap. `pool(i)` is the item at position i.
template <class Pool>
void drawFromPool(Twister& twister, Index count, IndexView out, const Pool& pool) {
  int bits = bitsFor(count);
  for (std::int32_t& item : out) {
    if (bits > 0 && count <= Index{1} << (bits - 1)) --bits;
    std::int32_t& chosen = pool(twister.below(count, bits));
    item = chosen;
    chosen = pool(--count);
  }
}

}  // namespace

void seedGenerator(Index seed, IndexView state) { Twister(state).seed(static_cast<std::uint32_t>(seed)); }

void drawVariates(IndexView state, Variate variate, double a, double b, VectorView out) {
  Twister twister(state);
  expectAlive(twister);
  const auto fill = [&](const auto& draw) { std::generate(out.begin(), out.end(), draw); };
  const auto fillWith = [&](double value) { std::fill(out.begin(), out.end(), value); };
  const auto fillFrom = [&](const auto& sampler) { fill([&] { return sampler(twister); }); };
  if (std::isnan(a) || std::isnan(b)) return fillWith(kNaN);
  // As in R, a distribution with one value takes nothing from the stream.
  switch (variate) {
    case Variate::Uniform:
      return a == b ? fillWith(a) : fill([&] { return a + (b - a) * twister.uniform(); });
    case Variate::Normal:
      return b == 0 || std::isinf(a) ? fillWith(a) : fill([&] { return a + b * twister.normal(); });
    case Variate::Gamma: {
      if (!(a > 0 && b > 0)) return fillWith(0);
      if (std::isinf(a) || std::isinf(b)) return fillWith(kInfinity);
      const GammaSampler gamma(a);
      return fill([&] { return gamma(twister).times(b).value(); });
    }
    case Variate::Beta:
      if (a == 0 && b == 0) return fill([&] { return twister.uniform() < 0.5 ? 0.0 : 1.0; });
      if (!(std::min(a, b) > 0 && std::max(a, b) < kInfinity)) return fillWith(a == b ? 0.5 : a < b ? 0 : 1);
      return fillFrom(BetaSampler(a, b));
    case Variate::StudentT: {
      if (!(a > 0 && a < kInfinity)) return fill([&] { return twister.normal(); });
      const GammaSampler gamma(a / 2);
      return fill([&] {
        const double z = twister.normal();
        const Scaled square = gamma(twister);
        return z * Scaled{-square.logScale / 2, std::sqrt(a / 2 / square.factor)}.value();
      });
    }
    case Variate::Binomial:
      return a >= 0 && a < kInfinity && b >= 0 && b <= 1 ? fillFrom(BinomialSampler(a, b)) : fillWith(kNaN);
    case Variate::Poisson:
      return a >= 0 && a < kInfinity ? fillFrom(PoissonSampler(a)) : fillWith(kNaN);
  }
}

void drawSample(IndexView state, Index count, bool replace, IndexView out) {
  Twister twister(state);
  expectAlive(twister);
  expect(count >= 0 && count <= std::numeric_limits<std::int32_t>::max(), "a count that fits an index");
  expect(out.size <= count || (replace && count > 0), "enough items to draw from");
  const int bits = bitsFor(count);
  const auto draw = [&] { return static_cast<std::int32_t>(twister.below(count, bits)); };
  if (replace) return std::generate(out.begin(), out.end(), draw);

  // A few items from many are tracked in a hash table, so that the time does not grow with the count.
  const bool isSparse = out.size < count / 512;
  if (count > kMaxShuffled && out.size <= count / 2) {
    std::unordered_set<std::int32_t> few;
    std::vector<bool> many(isSparse ? 0 : count);
    for (std::int32_t& item : out) {
      do item = draw();
      while (isSparse ? !few.insert(item).second : many[item]);
      if (!isSparse) many[item] = true;
    }
  } else if (isSparse) {
    std::unordered_map<Index, std::int32_t> moved;
    drawFromPool(twister, count, out, [&](Index i) -> std::int32_t& {
      return moved.try_emplace(i, static_cast<std::int32_t>(i)).first->second;
    });
  } else {
    const std::unique_ptr<std::int32_t[]> items(new std::int32_t[count]);
    const memory::Claim claim = memory::scopedClaim(items.get(), count * Index{sizeof(std::int32_t)});
    std::iota(items.get(), items.get() + count, 0);
    drawFromPool(twister, count, out, [&](Index i) -> std::int32_t& { return items[i]; });
  }
}

}  // namespace eigenstat::core::distributions
