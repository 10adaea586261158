#pragma once

#include <cmath>

#include "core/array/lanes.h"
#include "core/stats/double_double.h"

/// A fold is the state of a reduction in each lane: a struct of packets, with `start`, `add` and `merge`. Its `Result`
/// is one lane of it, with the same members as numbers.
namespace eigenstat::core::folds {

using namespace simd;

// What a fold takes of each cell, given its line's two parameters.

struct Scaled {
  static Packet of(Packet x, Packet scale, Packet) { return x * scale; }
};

struct ScaledMagnitude {
  static Packet of(Packet x, Packet scale, Packet) { return pabs(x) * scale; }
};

struct SquaredDeviation {
  static Packet of(Packet x, Packet scale, Packet centre) {
    const Packet deviation = (x - centre) * scale;
    return deviation * deviation;
  }
};

struct RelativePower {
  static Packet of(Packet x, Packet unit, Packet exponent) {
    return eachLane(pabs(x) / unit, exponent, [](double base, double p) { return std::pow(base, p); });
  }
};

struct NonZero {
  static Packet of(Packet x, Packet, Packet) { return oneUnless(isZero(x)); }
};

/// What a fold's lines need beside their cells.
struct Parameters {
  Packet scale;
  Packet shift;
};

struct Total {
  /// `low` is NaN once `high` is not finite. Adding a `low` of 0 would turn a sum of −0 into 0.
  double value() const { return std::isfinite(high) ? high - (0 - low) : high; }

  double high;
  double low;
  /// The number of cells that were skipped as missing.
  double skipped;
};

/// A compensated sum, which is as accurate as one in twice the precision.
template <class Term, bool SkipsMissing>
struct Sum {
  using Result = Total;

  static Sum start() { return {broadcast(-0.0), broadcast(0), broadcast(0)}; }

  void add(Packet x, Packet, const Parameters& given) {
    Packet term = Term::of(x, given.scale, given.shift);
    if constexpr (SkipsMissing) {
      term = pselect(isPresent(x), term, broadcast(-0.0));
      skipped += oneUnless(isPresent(x));
    }
    addTerm(term);
  }

  void merge(const Sum& other) {
    addTerm(other.high);
    low += other.low;
    skipped += other.skipped;
  }

  void addTerm(Packet term) {
    const DoubleDouble sum = DoubleDouble::sum(high, term);
    high = sum.high;
    low += sum.low;
  }

  Packet high;
  Packet low;
  Packet skipped;
};

/// The least term that is not NaN.
template <class Term>
struct Least {
  struct Result {
    double value;
    double missing;
  };

  static Least start() { return {broadcast(kInfinite), broadcast(0)}; }

  void add(Packet x, Packet, const Parameters& given) {
    merge({Term::of(x, given.scale, given.shift), oneUnless(isPresent(x))});
  }

  void merge(const Least& other) {
    value = lesserOf(value, other.value);
    missing += other.missing;
  }

  Packet value;
  Packet missing;
};

/// The first of the least scaled cells that are not NaN. Its row is infinite where there is none.
struct FirstLeast {
  struct Result {
    double value;
    double row;
  };

  static FirstLeast start() { return {broadcast(kInfinite), broadcast(kInfinite)}; }

  void add(Packet x, Packet rows, const Parameters& given) { merge({x * given.scale, rows}); }

  void merge(const FirstLeast& other) {
    const Packet wins = por(pcmp_lt(other.value, value), pand(pcmp_eq(other.value, value), pcmp_lt(other.row, row)));
    value = pselect(wins, other.value, value);
    row = pselect(wins, other.row, row);
  }

  Packet value;
  Packet row;
};

/// The exponent is kept apart, so that only a product that is itself out of range overflows or vanishes.
template <bool SkipsMissing>
struct Product {
  struct Result {
    double fraction;
    double exponent;
  };

  static Product start() { return {broadcast(1), broadcast(0)}; }

  void add(Packet x, Packet, const Parameters&) {
    Product factor;
    factor.fraction = simd::pfrexp(SkipsMissing ? pselect(isPresent(x), x, broadcast(1)) : x, factor.exponent);
    merge(factor);
  }

  void merge(const Product& other) {
    // Both fractions have magnitudes from 0.5 to 1, so at most one doubling brings their product back to that range.
    fraction *= other.fraction;
    const Packet isSmall = pcmp_lt(pabs(fraction), broadcast(0.5));
    fraction = pselect(isSmall, fraction + fraction, fraction);
    exponent += other.exponent - oneWhere(isSmall);
  }

  Packet fraction;
  Packet exponent;
};

}  // namespace eigenstat::core::folds
