#include "core/array/reductions.h"

#include "core/array/fold_lines.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {

using namespace folds;

namespace {

/// Lines, and how to read them.
struct Reducer {
  template <class Term, class Parameter>
  std::vector<Total> totals(const Parameter& scales, const Parameter& shifts) const {
    if (skipMissing) return foldLines<Sum<Term, true>>(lines, scales, shifts, context);
    return foldLines<Sum<Term, false>>(lines, scales, shifts, context);
  }

  /// Calls use(line, total, scale) with each line's sum. Where scaleFor(total) is not 1, the sum is taken again with
  /// that scale.
  template <class Term, class ScaleFor, class Use>
  void sumInRange(ConstVectorView shifts, const ScaleFor& scaleFor, const Use& use) const {
    const double one = 1;
    std::vector<Total> sums = totals<Term>(ConstVectorView(&one, 1), shifts);
    Index outOfRange = 0;
    for (const Total& sum : sums) outOfRange += scaleFor(sum) != 1;
    if (outOfRange == 0) {
      for (Index j = 0; j < lines.count(); ++j) use(j, sums[j], 1);
      return;
    }
    Vector scales(sums.size());
    std::transform(sums.begin(), sums.end(), scales.begin(), scaleFor);
    sums = totals<Term>(ConstVectorView(scales), shifts);
    for (Index j = 0; j < lines.count(); ++j) use(j, sums[j], scales[j]);
  }

  template <class Use>
  void sumCells(const Use& use) const {
    // No sum of 2³² cells can overflow after this scaling.
    sumInRange<Scaled>(kNoShift, [](const Total& sum) { return std::isfinite(sum.high + sum.low) ? 1 : 0x1p-34; }, use);
  }

  template <class Use>
  void sumSquares(ConstVectorView centres, const Use& use) const {
    const auto scaleFor = [](const Total& sum) {
      return isSafeSumOfSquares(sum.high) || std::isnan(sum.high) ? 1 : sum.high > 1 ? 0x1p-600 : 0x1p600;
    };
    sumInRange<SquaredDeviation>(centres, scaleFor, use);
  }

  double countOf(const Total& sum) const { return lines.length() - sum.skipped; }

  static constexpr double kZero = 0;
  static inline const ConstVectorView kNoShift{&kZero, 1};

  Lines lines;
  bool skipMissing;
  const Context& context;
};

/// A mean, and its rounding error.
struct Mean {
  /// Dividing the two parts of the sum rounds once, so that the mean of a constant is that constant.
  Mean(const Total& sum, double count) : value(sum.value() / count) {
    if (!std::isfinite(value) || value == 0) return;
    const double rough = value;
    const double correction = (std::fma(-rough, count, sum.high) + sum.low) / count;
    value = rough + correction;
    error = correction - (value - rough);
  }

  double value;
  double error = 0;
};

void sums(const Reducer& reducer, VectorView results) {
  reducer.sumCells([&](Index j, const Total& sum, double scale) {
    results[j] = reducer.countOf(sum) == 0 ? 0 : sum.value() / scale;
  });
}

void means(const Reducer& reducer, VectorView results) {
  reducer.sumCells(
      [&](Index j, const Total& sum, double scale) { results[j] = Mean(sum, reducer.countOf(sum)).value / scale; });
}

void products(const Reducer& reducer, VectorView results) {
  const auto finish = [&](const auto& parts) {
    for (Index j = 0; j < results.size; ++j)
      results[j] = std::ldexp(parts[j].fraction, static_cast<int>(std::clamp(parts[j].exponent, -4096.0, 4096.0)));
  };
  if (reducer.skipMissing) return finish(foldLines<Product<true>>(reducer.lines, 1.0, 0.0, reducer.context));
  finish(foldLines<Product<false>>(reducer.lines, 1.0, 0.0, reducer.context));
}

/// The least terms for a `sign` of 1, and the greatest for −1.
template <class Term, int Sign>
void extremes(const Reducer& reducer, VectorView results) {
  const auto least = foldLines<Least<Term>>(reducer.lines, double{Sign}, 0.0, reducer.context);
  for (Index j = 0; j < results.size; ++j)
    results[j] = least[j].missing > 0 && !reducer.skipMissing ? kNaN : Sign * least[j].value;
}

void norms(const Reducer& reducer, VectorView results) {
  reducer.sumSquares(Reducer::kNoShift, [&](Index j, const Total& sum, double scale) {
    results[j] = std::sqrt(std::abs(sum.value())) / scale;
  });
}

void squaredNorms(const Reducer& reducer, VectorView results) {
  reducer.sumSquares(Reducer::kNoShift, [&](Index j, const Total& sum, double scale) {
    results[j] = std::abs(sum.value()) / scale / scale;
  });
}

/// Two passes, because Σx² − n·mean² loses its digits when the mean dwarfs the spread.
void variances(const Reducer& reducer, VectorView results) {
  Vector centres(results.size);
  Vector errors(results.size);
  reducer.sumCells([&](Index j, const Total& sum, double scale) {
    const Mean mean(sum, reducer.countOf(sum));
    centres[j] = mean.value / scale;
    errors[j] = mean.error / scale;
  });
  reducer.sumSquares(centres, [&](Index j, const Total& sum, double scale) {
    const double count = reducer.countOf(sum);
    const double error = errors[j] * scale;
    results[j] = count < 2 ? kNaN : std::max(sum.value() - count * error * error, 0.0) / (count - 1) / scale / scale;
  });
}

void counts(const Reducer& reducer, VectorView results) {
  const auto sums = foldLines<Sum<NonZero, false>>(reducer.lines, 1.0, 0.0, reducer.context);
  for (Index j = 0; j < results.size; ++j) results[j] = std::abs(sums[j].high);
}

/// In the order of Reduction.
constexpr void (*kReductions[])(const Reducer&, VectorView) = {
    sums, products, means, extremes<Scaled, 1>, extremes<Scaled, -1>, norms, squaredNorms, variances, counts};

void reduce(Reduction reduction, const Reducer& reducer, VectorView results) {
  kReductions[static_cast<int>(reduction)](reducer, results);
  // Which of two NaNs an addition keeps is up to the compiler, and so could differ between layouts.
  for (double& result : results) result = std::isnan(result) ? kNaN : result;
}

}  // namespace

double reduceAll(Reduction reduction, ConstMatrixView a, bool skipMissing, const Context& context) {
  double result;
  reduce(reduction, {Lines::allOf(a), skipMissing, context}, {&result, 1});
  return result;
}

void reduceColumns(Reduction reduction, ConstMatrixView a, bool skipMissing, VectorView results,
                   const Context& context) {
  expectSize(results, a.cols);
  forColumnPanels(a, context, [&](const Lines& lines, Index first, const Context& step) {
    reduce(reduction, {lines, skipMissing, step}, results.segment(first, lines.count()));
  });
}

double lpNorm(ConstMatrixView a, double p, const Context& context) {
  if (!(p > 0)) throw Error(kValue, "expected p to be above 0; got ", p);
  if (a.empty()) return 0;
  if (p == 2) return reduceAll(Reduction::Norm, a, false, context);
  const Lines lines = Lines::allOf(a);
  if (p == 1) return foldLines<Sum<ScaledMagnitude, false>>(lines, 1.0, 0.0, context)[0].value();
  double largest;
  extremes<ScaledMagnitude, -1>({lines, false, context}, {&largest, 1});
  if (std::isinf(p) || largest == 0 || !std::isfinite(largest)) return largest;
  // Do not scale for a small p: no term can overflow, an underflowed ratio would matter, and the root could overflow.
  const double unit = p < 1.0 / 16 ? 1 : largest;
  return unit * std::pow(foldLines<Sum<RelativePower, false>>(lines, unit, p, context)[0].value(), 1 / p);
}

}  // namespace eigenstat::core
