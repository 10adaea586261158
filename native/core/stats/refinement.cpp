// Corrected semi-normal equations (Björck, 1987): b += (xᵀ w x)⁻¹ xᵀ w (y − x b), with the residual and its product
// in double-double. That removes the error that grows with the square of the condition number.
#include "core/stats/refinement.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/stats/double_double.h"

namespace eigenstat::core {

using namespace simd;

namespace {

constexpr Index kTileRows = 128;
constexpr Index kTilePackets = kTileRows / kLanes;
constexpr int kMaxSteps = 8;

using Sums = std::vector<DoubleDouble>;

/// Passes over the rows, with each column scaled by a power of two to a norm near 1, so no product over- or underflows.
class Passes {
 public:
  Passes(const Problem& problem, const Solution& solution, VectorView fitted, VectorView residuals)
      : problem_(problem),
        lengths_(solution.lengths),
        p_(problem.x.cols),
        yFactor_(normalisingFactor(solution.responseLength)),
        fitted_(fitted),
        residuals_(residuals) {
    for (const double length : lengths_) factors_.push_back(normalisingFactor(length));
  }

  /// Writes the fitted values and residuals of b. If asked, gives xᵀ w (y − x b) in the solution's units.
  Vector run(ConstVectorView b, bool wantGradient, const Context& context) const {
    const Index rows = problem_.x.rows;
    const Index step = roundUp(std::max<Index>(2048, ceilDiv(rows, 64)), kTileRows);
    std::vector<Sums> shards(ceilDiv(rows, step));
    context.parallelRanges(rows, step, [&](Index first, Index count) {
      Sums& gradient = shards[first / step] = Sums(wantGradient ? p_ : 0);
      const Workspace tile(std::min(kTileRows, roundUp(count, kLanes)), p_ + 2);
      for (Index i = first; i < first + count; i += kTileRows) {
        context.quiet().checkpoint();
        runTile(i, std::min(kTileRows, first + count - i), tile, b, gradient);
      }
    });
    Vector gradient(shards[0].size());
    for (std::size_t j = 0; j < gradient.size(); ++j) {
      DoubleDouble total;
      for (const Sums& shard : shards) total.add(shard[j]);
      gradient[j] = sumOfLanes(total) / (factors_[j] * lengths_[j]) / yFactor_;
    }
    return gradient;
  }

 private:
  static double sumOfLanes(const DoubleDouble& lanes) {
    DoubleDouble total;
    for (Index lane = 0; lane < kLanes; ++lane) total.add({broadcast(lanes.high[lane]), broadcast(lanes.low[lane])});
    return total.high[0] + total.low[0];
  }

  /// The tile's columns are x, y and the weights; rows past `count` are 0.
  void loadTile(Index first, Index count, MatrixView tile) const {
    if (count < tile.rows) fill(tile, 0);
    problem_.x.read(first, tile.block(0, 0, count, p_));
    for (Index j = 0; j < p_; ++j) multiplyBy(factors_[j], tile.col(j));
    for (Index i = 0; i < count; ++i) {
      tile(i, p_) = problem_.y[first + i] * yFactor_;
      tile(i, p_ + 1) = problem_.weights ? (*problem_.weights)[first + i] : 1;
    }
  }

  void runTile(Index first, Index count, MatrixView tile, ConstVectorView b, Sums& gradient) const {
    loadTile(first, count, tile);
    const Index packets = ceilDiv(count, kLanes);
    DoubleDouble rows[kTilePackets];
    for (Index j = 0; j < p_; ++j) {
      const Packet coefficient = broadcast(b[j] / factors_[j] * yFactor_);
      for (Index k = 0; k < packets; ++k) rows[k].add(DoubleDouble::product(load(tile.at(k * kLanes, j)), coefficient));
    }
    double fitted[kTileRows];
    double residuals[kTileRows];
    for (Index k = 0; k < packets; ++k) {
      DoubleDouble residual{-rows[k].high, -rows[k].low};
      residual.add({load(tile.at(k * kLanes, p_)), broadcast(0)});
      residual = residual.normalised();
      store(fitted + k * kLanes, (rows[k].high + rows[k].low) / broadcast(yFactor_));
      store(residuals + k * kLanes, residual.high / broadcast(yFactor_));
      rows[k] = residual.times(load(tile.at(k * kLanes, p_ + 1)));
    }
    std::copy_n(fitted, count, &fitted_[first]);
    std::copy_n(residuals, count, &residuals_[first]);
    for (Index j = 0; j < static_cast<Index>(gradient.size()); ++j) {
      DoubleDouble sum;
      for (Index k = 0; k < packets; ++k) sum.add(rows[k].times(load(tile.at(k * kLanes, j))));
      gradient[j].add(sum);
    }
  }

  const Problem& problem_;
  const Vector& lengths_;
  const Index p_;
  const double yFactor_;
  const VectorView fitted_;
  const VectorView residuals_;
  Vector factors_;
};

}  // namespace

bool refine(const Problem& problem, const Solution& solution, VectorView coefficients, VectorView fitted,
            VectorView residuals, const Context& context) {
  const Passes passes(problem, solution, fitted, residuals);
  // An upper bound on the fraction of the error that remains after one step.
  const double contraction = 16 * solution.condition() * solution.condition() * kEpsilon;
  double previous = std::numeric_limits<double>::infinity();
  for (int count = 0; count < kMaxSteps; ++count) {
    const Vector step =
        solution.stepFor(passes.run(coefficients, true, count == 0 ? context.part(0, 0.6) : context.quiet()));
    const double size = maxAbs(step);
    if (std::isnan(size)) return false;
    // Converged or stalled. The last pass has already written the residuals of these coefficients.
    if (size == 0 || size > previous / 2) return !std::isnan(maxAbs(residuals));
    previous = size;
    bool settled = true;
    for (Index j = 0; j < coefficients.size; ++j) {
      coefficients[j] += step[j] / solution.lengths[j];
      settled =
          settled && (step[j] == 0 || size * contraction <= kEpsilon * std::abs(coefficients[j] * solution.lengths[j]));
    }
    if (settled) break;
  }
  passes.run(coefficients, false, context.part(0.6, 1));
  return !std::isnan(maxAbs(residuals));
}

}  // namespace eigenstat::core
