#include "core/likelihood/ordinal.h"

#include <cmath>
#include <memory>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/likelihood/weighted_grams.h"

namespace eigenstat::core {
namespace {

constexpr Index kRows = WorkingTile::kRows;
constexpr Index kRowsPerTask = 4096;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The thresholds, with an infinite one at each end, so that class k lies between bounds k and k + 1.
class Bounds {
 public:
  Bounds(OrdinalLink link, ConstVectorView thresholds) : link_(link), values_{-kInfinity} {
    expect(thresholds.size > 0, "at least one threshold");
    values_.insert(values_.end(), thresholds.begin(), thresholds.end());
    values_.push_back(kInfinity);
    for (Index k = 0; k <= thresholds.size; ++k) widths_.emplace_back(values_[k + 1] - values_[k]);
  }

  Index classes() const { return static_cast<Index>(widths_.size()); }
  bool ascend() const {
    return std::all_of(widths_.begin(), widths_.end(), [](const IntervalWidth& each) { return each.width > 0; });
  }
  IntervalLikelihood at(Index k, double eta) const {
    return intervalOf(link_, values_[k] - eta, values_[k + 1] - eta, widths_[k]);
  }

 private:
  const OrdinalLink link_;
  Vector values_;
  std::vector<IntervalWidth> widths_;
};

/// Named views into one array of sums. The bounds include the two infinite ones, which saves a test in each row.
struct OrdinalSums {
  static Index sizeBeforeGram(Index cols, Index bounds) { return 1 + cols + (3 + cols) * bounds; }

  OrdinalSums(VectorView all, Index cols, Index bounds)
      : logLikelihood(all[0]),
        slopeGradient(all.segment(1, cols)),
        boundGradient(slopeGradient.end(), bounds),
        curvatures(boundGradient.end(), bounds),
        couplings(curvatures.end(), bounds),
        crossed(couplings.end(), cols, bounds),
        gram(all.from(sizeBeforeGram(cols, bounds))) {}

  double& logLikelihood;
  const VectorView slopeGradient;
  const VectorView boundGradient;
  const VectorView curvatures;
  /// The mixed second derivative by each bound and the next.
  const VectorView couplings;
  /// The second derivatives by a slope and a bound.
  const MatrixView crossed;
  const VectorView gram;
};

/// One thread's pass over its tiles.
class OrdinalPass {
 public:
  OrdinalPass(const ClassRows& rows, ConstVectorView slopes, const Bounds& bounds, const WeightedGrams& grams)
      : rows_(rows), slopes_(slopes), bounds_(bounds), grams_(grams), scratch_(kRows, grams.scratchCols()) {}

  void add(const WorkingTile& tile, VectorView all, const Context& context) {
    const OrdinalSums sums(all, slopes_.size, bounds_.classes() + 1);
    tile.multiply(asColumn(slopes_), {eta_, tile.rows, 1}, context);
    if (rows_.offset) addScaled(1, rows_.offset->col(0).segment(tile.first, tile.rows), {eta_, tile.rows});
    double logLikelihood = 0;
    for (Index i = 0; i < tile.rows; ++i) logLikelihood += addRow(tile, i, sums);
    sums.logLikelihood += logLikelihood;
    tile.addTransposed({residuals_, tile.rows, 1}, asColumn(sums.slopeGradient), context);
    grams_.add(tile, {weights_, tile.rows, 1}, 0, scratch_, sums.gram, context);
  }

 private:
  double addRow(const WorkingTile& tile, Index i, const OrdinalSums& sums) {
    const double weight = rows_.weight(tile.first + i);
    if (weight == 0) return residuals_[i] = weights_[i] = 0;
    const auto k = static_cast<Index>(rows_.y(tile.first + i, 0));
    const IntervalLikelihood interval = bounds_.at(k, eta_[i]);
    const double lower = weight * interval.lowerCurvature;
    const double upper = weight * interval.upperCurvature;
    residuals_[i] = weight * (interval.lowerSlope - interval.upperSlope);
    weights_[i] = lower + upper;
    sums.boundGradient[k] -= weight * interval.lowerSlope;
    sums.boundGradient[k + 1] += weight * interval.upperSlope;
    sums.curvatures[k] += lower;
    sums.curvatures[k + 1] += upper;
    sums.couplings[k] += weight * interval.coupling;
    const auto cross = [&](Index j, double value) {
      sums.crossed(j, k) += lower * value;
      sums.crossed(j, k + 1) += upper * value;
    };
    for (Index j = 0; j < tile.dense.cols; ++j) cross(j, tile.dense(i, j));
    if (tile.sparse)
      tile.sparse->forEachCell(i, [&](Index position, double value) { cross(tile.dense.cols + position, value); });
    return weight * interval.logProbability;
  }

  const ClassRows& rows_;
  const ConstVectorView slopes_;
  const Bounds& bounds_;
  const WeightedGrams& grams_;
  const Workspace scratch_;
  double eta_[kRows];
  double residuals_[kRows];
  double weights_[kRows];
};

void validateOrdinal(const ClassRows& rows, Index count, const Bounds& bounds) {
  expect(!rows.hasCounts() && (!rows.offset || rows.offset->cols == 1), "one class and one offset for each row");
  rows.validate(count, bounds.classes());
}

}  // namespace

double evaluateOrdinal(DesignArrays arrays, ConstMatrixView basis, OrdinalLink link, ClassRows rows,
                       ConstVectorView parameters, VectorView gradient, MatrixView information,
                       const Context& context) {
  const WorkingDesign design(arrays, basis);
  const Index p = design.cols;
  expect(p < parameters.size, "slopes and thresholds");
  const Bounds bounds(link, parameters.from(p));
  validateOrdinal(rows, design.rows, bounds);
  expectSize(gradient, parameters.size);
  expectColumnMajor(information, parameters.size, parameters.size);
  if (!bounds.ascend()) return kNaN;

  const WeightedGrams grams(design, 1);
  const auto newVisitor = [&]() -> TileVisitor {
    const auto pass = std::make_shared<OrdinalPass>(rows, parameters.head(p), bounds, grams);
    return [pass](const WorkingTile& tile, VectorView sums, const Context& inner) { pass->add(tile, sums, inner); };
  };
  const Index count = OrdinalSums::sizeBeforeGram(p, bounds.classes() + 1) + grams.size();
  const Workspace all = sumOverTiles(design, count, newVisitor, context);
  const OrdinalSums sums(all.col(0), p, bounds.classes() + 1);

  fill(information.corner(p, p), 0);
  std::copy_n(sums.slopeGradient.data, p, gradient.data);
  grams.write(sums.gram, 0, 1, information.block(0, 0, p, p));
  for (Index k = 1; k < bounds.classes(); ++k) {
    const Index place = p + k - 1;
    gradient[place] = sums.boundGradient[k];
    for (Index j = 0; j < p; ++j) information(place, j) = -sums.crossed(j, k);
    information(place, place) = sums.curvatures[k] + sums.couplings[k - 1] + sums.couplings[k];
    if (k > 1) information(place, place - 1) = -sums.couplings[k - 1];
  }
  return sums.logLikelihood;
}

void ordinalProbabilities(OrdinalLink link, ConstVectorView thresholds, ConstVectorView eta, MatrixView probabilities,
                          const Context& context) {
  // Clamp η to this, so that an infinite predictor gives a probability of 0 or 1 and not ∞ − ∞.
  constexpr double kLargest = 1e150;
  const Bounds bounds(link, thresholds);
  expectShape(probabilities, eta.size, bounds.classes());
  context.sizedFor(32 * passWork(probabilities)).parallelRanges(eta.size, kRowsPerTask, [&](Index first, Index count) {
    for (Index k = 0; k < probabilities.cols; ++k) {
      for (Index i = first; i < first + count; ++i) {
        probabilities(i, k) =
            std::isnan(eta[i]) ? kNaN : std::exp(bounds.at(k, std::clamp(eta[i], -kLargest, kLargest)).logProbability);
      }
    }
  });
}

void ordinalResiduals(OrdinalLink link, ConstVectorView thresholds, ConstVectorView eta, ClassRows rows,
                      MatrixView residuals, const Context& context) {
  const Bounds bounds(link, thresholds);
  validateOrdinal(rows, eta.size, bounds);
  expectShape(residuals, eta.size, bounds.classes());
  context.sizedFor(8 * passWork(residuals)).parallelRanges(eta.size, kRowsPerTask, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) {
      fill(residuals.middleRows(i, 1), 0);
      if (rows.weight(i) == 0) continue;
      const auto k = static_cast<Index>(rows.y(i, 0));
      const IntervalLikelihood interval = bounds.at(k, eta[i]);
      residuals(i, 0) = interval.lowerSlope - interval.upperSlope;
      if (k > 0) residuals(i, k) = -interval.lowerSlope;
      if (k < thresholds.size) residuals(i, k + 1) = interval.upperSlope;
    }
  });
}

}  // namespace eigenstat::core
