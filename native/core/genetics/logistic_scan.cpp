// IRLS takes the same steps in any basis of the covariates. In an orthonormal one the normal equations are accurate, so
// a vectorised loop for 0/1 responses reproduces glm's steps. Other cases use the general loop.
#include "core/genetics/logistic_scan.h"

#include <cmath>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/tall_qr.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/models/generalized_model.h"
#include "core/runtime/simd.h"
#include "core/stats/problem.h"
#include "core/stats/triangle_methods.h"

namespace eigenstat::core::genetics {

using namespace simd;

namespace {

/// glm's defaults.
constexpr double kConvergence = 1e-8;
constexpr Index kMaxIterations = 25;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

bool hasConverged(double before, double deviance) {
  return std::abs(deviance - before) / (std::abs(deviance) + 0.1) < kConvergence;
}

struct Outcome {
  static Outcome failure() { return {Test::none(), true}; }

  Test test;
  bool hasFailed;
};

/// A logit allows any linear predictor, so no step needs to be shortened.
Outcome fitFromScratch(Variant variant, ConstMatrixView covariates, const GlmRows& all, const Context& context) {
  const CalledRows called(variant, covariates);
  Vector picked[4];
  const auto pick = [&](int slot, std::optional<ConstVectorView> values) -> std::optional<ConstVectorView> {
    if (!values) return std::nullopt;
    return picked[slot] = called.pick(*values);
  };
  const GlmRows rows{all.family,          all.link,           *pick(0, all.y), pick(1, all.weights),
                     pick(2, all.trials), pick(3, all.offset)};
  if (called.x.rows == 0) return Outcome::failure();
  const Workspace state(called.x.rows, 4);
  VectorView before = state.col(0);
  VectorView eta = state.col(1);
  const Problem step{Design(called.x), state.col(2), state.col(3)};
  double deviance = lineariseGlm(step.x, rows, std::nullopt, eta, state.col(3), state.col(2), context);
  for (Index iteration = 1;; ++iteration) {
    const Workspace triangle = tallTriangle(step.weightedRows(), context);
    if (std::isnan(deviance) || std::isnan(maxAbs(triangle, context))) return Outcome::failure();
    const Solution solution = solveFromTriangle(triangle, LmMethod::OrderedQr, kConvergence / 1000, context);
    Vector beta = solution.usersCoefficients();
    std::swap(before, eta);
    const double last = deviance;
    deviance = lineariseGlm(step.x, rows, ConstVectorView(beta), eta, state.col(3), state.col(2), context);
    const bool converged = hasConverged(last, deviance);
    if (!converged && iteration < kMaxIterations) continue;

    Vector se(called.x.cols);
    solution.report(1, beta, se, std::nullopt);
    const GlmSums sums =
        summariseGlm(rows, before, eta, {totalGlmRows(rows, context), last, kConvergence, true}, context);
    const bool isAliased = std::isnan(beta.back());
    return isAliased || (converged && sums.separatedRows == 0) ? Outcome{{beta.back(), se.back(), kInfinity}, false}
                                                               : Outcome::failure();
  }
}

/// For responses that are all 0 or 1, without weights.
class QuickFit {
 public:
  QuickFit(const NullModel& model, const GlmRows& rows)
      : model_(model),
        rows_(rows),
        size_(model.x.rows),
        rank_(model.basis.cols),
        state_(roundUp(size_, kLanes), kColumns) {
    // The padding counts as missing.
    fill(state_, 0);
    for (Index i = 0; i < size_; ++i) state_(i, kSign) = 2 * rows.y[i] - 1;
  }

  /// Gives nothing where the normal equations would be inaccurate.
  std::optional<Outcome> fit(Variant variant, const CallCounts& counts, const Context& context) {
    variant.decode(Decoder(shiftedCounts(counts, model_.hasIntercept)), 0, column(kGenotype));
    variant.decode(Decoder({1, 0, 1, 1}), 0, column(kIsCalled));
    double deviance = start();
    Vector beta(rank_ + 1);
    for (Index iteration = 0; iteration < kMaxIterations; ++iteration) {
      const std::optional<double> se = step(beta, context);
      if (!se) return std::nullopt;
      const Evaluation now = evaluate(beta, separationGap(kConvergence, deviance));
      if (!now.isInRange) return std::nullopt;
      if (hasConverged(deviance, now.deviance))
        return now.isSeparated ? Outcome::failure() : Outcome{{beta.back(), *se, kInfinity}, false};
      deviance = now.deviance;
    }
    return Outcome::failure();
  }

 private:
  /// kSign is 2 y − 1, kResidual √w times the working residual, and kGap |y − μ|.
  enum Column { kSign, kGenotype, kIsCalled, kEta, kRootWeight, kResidual, kGap, kColumns };

  struct Evaluation {
    double deviance;
    bool isInRange;
    bool isSeparated;
  };

  VectorView column(Column which) const { return state_.col(which).head(size_); }

  /// glm starts from means of 1/4 and 3/4, which match no coefficients, so the first step fits the whole working
  /// response.
  double start() const {
    const double rootWeight = std::sqrt(3.0) / 4;
    const double response = std::log(3.0) + 4.0 / 3;
    double called = 0;
    for (Index i = 0; i < size_; ++i) {
      state_(i, kRootWeight) = rootWeight * state_(i, kIsCalled);
      state_(i, kResidual) = state_(i, kRootWeight) * (state_(i, kSign) * response - rows_.offsetAt(i));
      state_(i, kGap) = 0.25;
      called += state_(i, kIsCalled);
    }
    return -2 * called * std::log(0.75);
  }

  /// Moves beta, and gives the variant's standard error under the weights from before.
  std::optional<double> step(VectorView beta, const Context& context) const {
    const auto read = [this](Index first, MatrixView tile) {
      const double* const roots = state_.at(first, kRootWeight);
      for (Index k = 0; k <= rank_; ++k) {
        const double* const from = k < rank_ ? model_.basis.at(first, k) : state_.at(first, kGenotype);
        double* const to = tile.at(0, k);
        for (Index i = 0; i < tile.rows; ++i) to[i] = from[i] * roots[i];
      }
      std::copy_n(state_.at(first, kResidual), tile.rows, tile.at(0, rank_ + 1));
    };
    const Workspace cross = tallCrossProduct({size_, rank_ + 2, read}, context);
    const MatrixView factor = cross.block(0, 0, rank_ + 1, rank_ + 1);
    const double squares = factor(rank_, rank_);
    if (factorCholesky(factor, context)) return std::nullopt;
    constexpr double kMinPivot = 1e-6;
    for (Index k = 0; k <= rank_; ++k) {
      if (!(factor(k, k) * factor(k, k) > kMinPivot * (k == rank_ ? squares : 1))) return std::nullopt;
    }
    Vector change(beta.size);
    for (Index k = 0; k <= rank_; ++k) change[k] = cross(rank_ + 1, k);
    solveTriangular(factor, Triangle::Lower, Diagonal::Stored, asColumn<double>(change), context);
    solveTriangular(factor.transposed(), Triangle::Upper, Diagonal::Stored, asColumn<double>(change), context);
    addScaled(1, change, beta);
    return 1 / factor(rank_, rank_);
  }

  void predict(ConstVectorView beta) const {
    const VectorView eta = column(kEta);
    for (Index i = 0; i < size_; ++i) eta[i] = beta[rank_] * state_(i, kGenotype);
    if (rows_.offset) addScaled(1, *rows_.offset, eta);
    addColumns(1, model_.basis, beta.head(rank_), eta);
  }

  /// With h = exp(−(2 y − 1) η / 2), the response has probability 1 / (1 + h²), and no row needs a root or a log.
  Evaluation evaluate(ConstVectorView beta, double nearGap) const {
    // Take one log per 16 rows in each lane. Each probability is at least e⁻³⁰, so their product cannot underflow.
    constexpr Index kRowsPerLog = 16 * kLanes;
    predict(beta);
    const Packet one = broadcast(1);
    Packet worst = broadcast(0);
    Packet separatedRows = broadcast(0);
    double logLikelihood = 0;
    for (Index first = 0; first < state_.rows; first += kRowsPerLog) {
      Packet product = one;
      for (Index i = first; i < std::min(first + kRowsPerLog, state_.rows); i += kLanes) {
        const Packet isCalled = load(state_.at(i, kIsCalled));
        const Packet sign = load(state_.at(i, kSign)) * isCalled;
        const Packet margin = pmin(sign * load(state_.at(i, kEta)), broadcast(kLargestLogit));
        const Packet h = pexp<Packet>(margin * broadcast(-0.5)) * isCalled;
        const Packet probability = one / (one + h * h);
        const Packet gap = h * h * probability;
        const Packet bound = pmin<Packet>(broadcast(nearGap), broadcast(kSeparationShrink) * load(state_.at(i, kGap)));
        separatedRows += pand(pcmp_lt(gap, bound), isCalled);
        worst = pmax<Packet>(worst, broadcast(0) - margin);
        product *= probability;
        store(state_.at(i, kRootWeight), h * probability);
        store(state_.at(i, kResidual), sign * h);
        store(state_.at(i, kGap), gap);
      }
      double lanes[kLanes];
      store(lanes, product);
      for (const double lane : lanes) logLikelihood += std::log(lane);
    }
    return {-2 * logLikelihood, maxOf(worst) < kLargestLogit && std::isfinite(logLikelihood), sumOf(separatedRows) > 0};
  }

  const NullModel& model_;
  const GlmRows& rows_;
  const Index size_;
  const Index rank_;
  const Workspace state_;
};

}  // namespace

Index scanLogistic(PackedBlock block, NullModel model, GlmRows rows, ScanResults results, const Context& context) {
  results.validate(model.validate(block));
  expectColumnMajor(model.basis, model.x.rows, model.basis.cols);
  rows.validate();
  expectSize(rows.y, model.x.rows);
  expect(rows.family == FamilyName::Binomial && rows.link == LinkName::Logit, "a logistic model");
  const bool isBinary =
      !rows.weights && std::all_of(rows.y.begin(), rows.y.end(), [](double y) { return y == 0 || y == 1; });
  std::atomic<Index> failures{0};
  constexpr Index kFitsPerTask = 8;
  context.parallelRanges(block.variants(), kFitsPerTask, [&](Index first, Index count) {
    std::vector<std::uint8_t> storage;
    const PackedBlock group = model.callsOfRows(block.segment(first, count), storage);
    QuickFit quick(model, rows);
    for (Index j = 0; j < group.variants(); ++j) {
      const CallCounts counts = group[j].counts();
      std::optional<Outcome> outcome;
      if (counts.isConstant()) outcome = {Test::none(), false};
      if (!outcome && isBinary) outcome = quick.fit(group[j], counts, context.serial());
      if (!outcome) outcome = fitFromScratch(group[j], model.x, rows, context.serial());
      failures += outcome->hasFailed;
      results.record(first + j, counts.called(), outcome->test);
    }
  });
  return failures;
}

}  // namespace eigenstat::core::genetics
