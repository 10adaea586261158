#include "core/effects/absorb.h"

#include <cmath>

#include "core/dense/vectors.h"
#include "core/effects/passes.h"
#include "core/effects/preconditioning.h"

namespace eigenstat::core::effects {
namespace {

/// Rounding error is relative to a column's starting size. So if less than this fraction of its sum of squares remains,
/// it is solved a second time to refine it.
constexpr double kShareToRefine = 1e-4;
/// A fully absorbed column has no residual to scale the tolerance by, so at least this fraction is assumed to remain.
constexpr double kMinShareLeft = 1e-8;

/// A direction whose curvature is below this fraction of its weighted squared norm is numerically in the null space of
/// the Schur complement. A step along it would divide noise by noise.
constexpr double kFreeDirection = 1e-18;
/// A column that stops at such a direction counts as converged if its squared error is within this factor of the goal.
constexpr double kMaxShortfall = 1e4;

/// The rate of convergence is judged over the later half of the iterations, and over at least this many.
constexpr std::size_t kMinWindow = 3;

Lanes dotOf(const LevelLanes& x, const LevelLanes& y) {
  Lanes sum = Lanes::Zero();
  for (std::size_t a = 0; a < x.size(); ++a) sum += x[a] * y[a];
  return sum;
}

/// Estimates the iterations still needed. `gaps` holds log(lowest error so far / target error) for each iteration.
double iterationsLeft(const Vector& gaps) {
  if (gaps.size() <= kMinWindow) return 0;
  const std::size_t window = std::max(kMinWindow, gaps.size() / 2);
  const double rate = (gaps[gaps.size() - 1 - window] - gaps.back()) / static_cast<double>(window);
  // Conjugate gradients often stall briefly, so cap the estimate at ten times the iterations so far.
  return std::min(gaps.back() / rate, 10 * static_cast<double>(gaps.size()));
}

/// Preconditioned conjugate gradients on the Schur complement. Each column has its own steps, and stops by itself.
class Solver {
 public:
  Solver(const GroupedRows& rows, const AbsorbControl& control, const Context& context)
      : control_(control), passes_(rows) {
    if (rows.others.empty()) return;
    preconditioning_.emplace(rows, control.stage, context);
    facts.stage = preconditioning_->stage();
  }

  /// Absorbs the effects from kLanes columns. Returns the three norms that absorbEffects writes to `lengths`.
  std::array<Lanes, 3> absorb(const LaneColumns& v, const Lanes& scale, const LaneColumns& values,
                              const Context& context) {
    const Squares squares = passes_.centre(v, scale, values, residual_, context);
    Lanes left = squares.after;
    if (preconditioning_) {
      const auto solve = [&](const Lanes& against) {
        iterate(control_.tolerance * control_.tolerance * against, context);
        for (Lanes& value : solution_) value /= scale;
        left = passes_.subtract(solution_, v, scale, values, context);
      };
      solve(squares.after);
      if ((left < kShareToRefine * squares.after).any() && facts.converged) {
        passes_.centre(v, scale, values, residual_, context);
        solve(left.max(kMinShareLeft * squares.after));
      }
    }
    return {squares.before.sqrt() / scale, squares.after.sqrt() / scale, left.sqrt() / scale};
  }

  AbsorbFacts facts{true, 0, 0};

 private:
  /// @param wanted The square of the error that the fitted effects may keep.
  void iterate(const Lanes& wanted, const Context& context) {
    solution_.assign(residual_.size(), Lanes::Zero());
    direction_ = solution_;
    Lanes previous = Lanes::Zero();
    Lanes isActive = Lanes::Ones();
    Vector gaps;
    for (Index iterations = 0;; ++iterations, ++facts.iterations) {
      if (preconditioning_->strengthen(iterationsLeft(gaps), context)) {
        facts.stage = preconditioning_->stage();
        previous = Lanes::Zero();
        gaps.clear();
      }
      preconditioning_->solve(residual_, product_);
      const Lanes error = dotOf(residual_, product_);
      isActive = (error > wanted).select(isActive, 0);
      if ((isActive == 0).all()) return;
      if (iterations == control_.maxIterations) break;
      const double gap = std::log((isActive > 0).select(error / wanted, 1).maxCoeff());
      gaps.push_back(gaps.empty() ? gap : std::min(gap, gaps.back()));
      context.checkpoint(std::clamp(1 - gaps.back() / (-2 * std::log(control_.tolerance)), 0.0, 1.0));

      const Lanes length = step(error, (isActive > 0 && previous > 0).select(error / previous, 0), isActive, context);
      if ((isActive > 0 && length == 0 && error > kMaxShortfall * wanted).any()) facts.converged = false;
      isActive = (length > 0).select(isActive, 0);
      previous = error;
    }
    facts.converged = false;
  }

  /// Moves along the preconditioned residual plus `turn` times the last direction. Gives how far.
  Lanes step(const Lanes& error, const Lanes& turn, const Lanes& isActive, const Context& context) {
    const ConstVectorView weights = preconditioning_->levelWeights();
    Lanes squares = Lanes::Zero();
    for (Index a = 0; a < weights.size; ++a) {
      direction_[a] = product_[a] + turn * direction_[a];
      squares += weights[a] * direction_[a].square();
    }
    passes_.multiply(direction_, product_, context);
    const Lanes curvature = dotOf(direction_, product_);
    const Lanes length = (isActive > 0 && curvature > kFreeDirection * squares).select(error / curvature, 0);
    for (Index a = 0; a < weights.size; ++a) {
      solution_[a] += length * direction_[a];
      residual_[a] -= length * product_[a];
    }
    return length;
  }

  const AbsorbControl control_;
  Passes passes_;
  /// Absent where there is one factor.
  std::optional<Preconditioning> preconditioning_;
  LevelLanes solution_;
  LevelLanes residual_;
  LevelLanes direction_;
  LevelLanes product_;
};

}  // namespace

AbsorbFacts absorbEffects(Factors factors, ConstIndexView starts, Weights weights, AbsorbControl control,
                          MatrixView columns, MatrixView values, MatrixView lengths, const Context& context) {
  const GroupedRows rows(factors, starts, weights, context);
  expect(rows.rows > 0, "at least one row");
  expectColumnMajor(columns, rows.rows, columns.cols);
  expectColumnMajor(values, factors.firstLevel(factors.count()), columns.cols);
  expectShape(lengths, columns.cols, 3);
  expect(control.tolerance > 0 && control.tolerance < 1 && control.maxIterations >= 0, "a tolerance and a limit");

  Vector scales(columns.cols);
  context.quiet().sizedFor(passWork(columns)).parallelFor(columns.cols, [&](Index j) {
    const double largest = maxAbs(columns.col(j));
    if (std::isnan(largest)) throw Error(kNotFinite, "expected $a to be finite");
    scales[j] = normalisingFactor(largest);
  });

  Solver solver(rows, control, context);
  const auto shareOf = [&](Index col) { return std::min(1.0, static_cast<double>(col) / columns.cols); };
  for (Index first = 0; first < columns.cols; first += kLanes) {
    const Lanes scale = LaneColumns({scales.data(), 1, columns.cols}, first).read(0);
    const auto found =
        solver.absorb({columns, first}, scale, {values, first}, context.part(shareOf(first), shareOf(first + kLanes)));
    for (Index j = first; j < std::min(first + kLanes, columns.cols); ++j) {
      for (Index k = 0; k < lengths.cols; ++k) lengths(j, k) = found[k][j - first];
    }
  }
  return solver.facts;
}

}  // namespace eigenstat::core::effects
