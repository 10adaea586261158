#include "core/stats/scale.h"

#include <cmath>

#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/simd.h"
#include "core/stats/column_chunks.h"
#include "core/stats/moments.h"

namespace eigenstat::core {
namespace {

/// Rows whose moments one task sums, so that a few tall columns can still be shared out.
constexpr Index kSegmentRows = 128 * ColumnChunks::kRows;
/// Panels are small, so that one stays in cache even while the system zeroes a new huge page for the results.
constexpr Index kCellsPerPanel = 1 << 13;

enum class Outcome : char { Divide, Zero, Missing };

/// A column's moments after multiplying it by `factor`, a power of two.
struct ScaledMoments {
  Moments moments;
  double factor;
};

/// The slow way, for a column whose squares overflow or vanish, or that holds an infinity.
ScaledMoments measureExtreme(ConstMatrixView x, Index col, double givenCentre) {
  double largest = std::abs(givenCentre);
  for (Index i = 0; i < x.rows; ++i) {
    const double value = x(i, col);
    if (std::isinf(value)) {
      throw Error(kNotFinite, "expected $a to be finite or missing; got ", value, " at row ", i, ", column ", col);
    }
    if (std::abs(value) > largest) largest = std::abs(value);
  }
  ScaledMoments result{{}, normalisingFactor(largest)};
  Vector scaled;
  ColumnChunks().read(x.middleCols(col, 1), [&](Index, ConstVectorView cells) {
    scaled.assign(cells.begin(), cells.end());
    multiplyBy(result.factor, scaled);
    result.moments.merge(Moments::of(scaled));
  });
  return result;
}

/// Divides, instead of multiplying by a reciprocal, to round as R does. Division is slow, so meanwhile it prefetches
/// the cells `ahead` further on. Prefetching outside the matrix is harmless.
void standardise(ConstVectorView run, double centre, double divisor, Index ahead, VectorView results) {
  constexpr Index kCellsPerLine = 8;
  const std::uintptr_t later = reinterpret_cast<std::uintptr_t>(run.data) + ahead * sizeof(double);
  Index i = 0;
  for (; i + kCellsPerLine <= run.size; i += kCellsPerLine) {
    platform::prefetchForLater(reinterpret_cast<const void*>(later + i * sizeof(double)));
    for (Index k = i; k < i + kCellsPerLine; k += simd::kLanes) {
      simd::store(&results[k], (simd::load(&run[k]) - simd::broadcast(centre)) / simd::broadcast(divisor));
    }
  }
  for (; i < run.size; ++i) results[i] = (run[i] - centre) / divisor;
}

/// Works on panels of neighbouring columns, cut into segments of rows.
struct Scaler {
  Index segments() const { return ceilDiv(x.rows, kSegmentRows); }
  Index panels() const { return ceilDiv(x.cols, width); }

  template <class View>
  View piece(View whole, Index panel, Index segment) const {
    const View rest = whole.corner(segment * kSegmentRows, panel * width);
    return rest.block(0, 0, std::min(kSegmentRows, rest.rows), std::min(width, rest.cols));
  }

  /// Computes the centre, scale and Outcome of each column of a panel.
  void settlePanel(Index panel, const Context& context) {
    std::vector<std::vector<Moments>> parts(segments());
    context.parallelFor(segments(), [&](Index segment) {
      const ConstMatrixView cells = piece(x, panel, segment);
      parts[segment].resize(cells.cols);
      ColumnChunks().read(cells, [&](Index j, ConstVectorView run) { parts[segment][j].merge(Moments::of(run)); });
    });
    for (Index j = 0; j < piece(x, panel, 0).cols; ++j) {
      Moments moments;
      for (const auto& part : parts) moments.merge(part[j]);
      outcomes[panel * width + j] = settleColumn(panel * width + j, moments);
    }
  }

  Outcome settleColumn(Index col, const Moments& measured) const {
    const double givenCentre = estimateCentres || std::isnan(centres[col]) ? 0 : centres[col];
    const double squares = (estimateCentres ? measured : measured.about(givenCentre)).squares;
    const bool safe = isSafeSumOfSquares(squares) || (squares == 0 && std::abs(measured.centre) > 1e-100);
    const auto [moments, factor] = safe ? ScaledMoments{measured, 1} : measureExtreme(x, col, givenCentre);

    const bool propagates = missing == Missing::Propagate && moments.count < static_cast<double>(x.rows);
    if (estimateCentres) centres[col] = propagates || moments.count == 0 ? kNaN : moments.centre / factor;
    if (estimateScales) {
      const double spread =
          moments.count == 0 ? 0 : moments.about(estimateCentres ? moments.centre : centres[col] * factor).squares;
      scales[col] = propagates ? kNaN : std::sqrt(spread / std::max(1.0, moments.count - 1)) / factor;
    }
    if (propagates) return Outcome::Missing;
    if (std::isinf(scales[col])) reportOverflow();
    const bool isDegenerate = estimateScales ? moments.squares == 0 : scales[col] == 0;
    if (!isDegenerate || degenerate == Degenerate::NotANumber) return Outcome::Divide;
    if (degenerate == Degenerate::Zero) return Outcome::Zero;
    const char* const cause = !estimateScales     ? "was given a scale of 0"
                              : moments.count < 2 ? "has under two values"
                                                  : "is constant";
    throw Error(kValue, "expected every column of $a to vary; column ", col, " ", cause);
  }

  void writePanel(Index panel, const Context& context) const {
    context.parallelFor(segments(), [&](Index segment) {
      ColumnChunks().transform(
          piece(x, panel, segment), piece(out, panel, segment),
          [&](Index j, ConstVectorView run, VectorView results) { write(panel * width + j, run, results); });
    });
  }

  /// How far ahead to prefetch: to the next panel, or to the next chunk if a panel is too tall to stay in cache.
  Index cellsAhead() const {
    if (!x.hasContiguousColumns()) return 0;
    return segments() == 1 ? width * x.colStride : ColumnChunks::kRows;
  }

  void write(Index col, ConstVectorView run, VectorView results) const {
    const double centre = outcomes[col] == Outcome::Missing ? kNaN : centres[col];
    const double divisor = scales[col];
    if (outcomes[col] == Outcome::Zero) {
      for (Index i = 0; i < run.size; ++i) results[i] = std::isnan(run[i]) ? kNaN : 0;
    } else if (std::abs(centre) > 1e290) {
      // Halved, or the difference could overflow.
      for (Index i = 0; i < run.size; ++i) results[i] = (run[i] / 2 - centre / 2) / (divisor / 2);
    } else {
      standardise(run, centre, divisor, cellsAhead(), results);
    }
  }

  /// Runs task(panel, context), sharing out the panels where there are enough of them and their segments otherwise.
  template <class Task>
  void forEachPanel(const Context& context, const Task& task) const {
    const Index count = panels();
    if (count >= segments())
      return context.sizedFor(passWork(x)).parallelFor(count, [&](Index panel) { task(panel, context.serial()); });
    for (Index panel = 0; panel < count; ++panel) {
      const double share = 1 / static_cast<double>(count);
      task(panel, context.part(static_cast<double>(panel) * share, static_cast<double>(panel + 1) * share));
    }
  }

  const ConstMatrixView x;
  const bool estimateCentres;
  const VectorView centres;
  const bool estimateScales;
  const VectorView scales;
  const Missing missing;
  const Degenerate degenerate;
  const MatrixView out;
  const Index width;
  std::vector<Outcome> outcomes;
};

Index panelWidth(ConstMatrixView x, ConstMatrixView out) {
  const Index width = std::min<Index>(ceilDiv(kCellsPerPanel, x.rows), 1024);
  return x.hasContiguousColumns() && out.hasContiguousColumns() ? width : roundUp(width, ColumnChunks::kCols);
}

}  // namespace

void scale(ConstMatrixView x, bool estimateCentres, VectorView centres, bool estimateScales, VectorView scales,
           Missing missing, Degenerate degenerate, Visibility visibility, MatrixView out, const Context& context) {
  expectShape(out, x.rows, x.cols);
  expectSize(centres, x.cols);
  expectSize(scales, x.cols);
  if (x.empty()) return;
  Scaler scaler{x,       estimateCentres, centres, estimateScales,     scales,
                missing, degenerate,      out,     panelWidth(x, out), std::vector<Outcome>(x.cols)};
  if (visibility == Visibility::Private) {
    // Each panel is written while it is still in cache.
    scaler.forEachPanel(context, [&](Index panel, const Context& step) {
      scaler.settlePanel(panel, step.part(0, 0.5));
      scaler.writePanel(panel, step.part(0.5, 1));
    });
    return;
  }
  scaler.forEachPanel(context.part(0, 0.5), [&](Index panel, const Context& step) { scaler.settlePanel(panel, step); });
  context.commit();
  scaler.forEachPanel(context.part(0.5, 1), [&](Index panel, const Context& step) { scaler.writePanel(panel, step); });
}

}  // namespace eigenstat::core
