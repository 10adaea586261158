// A solve is a series of restarted runs. Each solves for a correction to x from the true residual, which keeps its
// rounding errors small relative to x.
#include "core/sparse/iteration.h"

#include "core/dense/input.h"
#include "core/sparse/scaling.h"

namespace eigenstat::core::sparse {
namespace {

/// How many runs may end without bringing the true residual lower.
constexpr int kMaxIdleRuns = 8;
/// A residual that has grown by this factor has lost all its precision, and counts as divergence.
constexpr double kDivergence = 1 / kEpsilon;
constexpr Index kScalarCells = 16;

/// For a number from the state, which a careless caller may have overwritten.
Index wholeNumber(double value) {
  expect(std::abs(value) <= 0x1p53, "the state of an iteration");
  return static_cast<Index>(value);
}

void shiftAll(VectorView x, double exponent) {
  const Index whole = wholeNumber(exponent);
  for (double& element : x) element = timesPower(element, whole);
}

void loadFiniteVector(ConstVectorView from, const char* name, VectorView to) {
  expectSize(from, to.size);
  std::copy(from.begin(), from.end(), to.begin());
  if (std::isnan(maxAbs(to))) reportNotFinite(to, name);
}

VectorView checked(const IterativeProblem& problem, VectorView cells) {
  expect(problem.rows > 0 && problem.cols > 0, "a matrix with a row and a column");
  expect(problem.method == Method::LeastSquares || problem.rows == problem.cols, "a square matrix");
  expect(problem.rows <= cells.size && problem.cols <= cells.size, "room for the iteration's vectors");
  expectSize(cells, Iteration::cellsFor(problem.rows, problem.cols));
  return cells;
}

}  // namespace

Index normalise(VectorView x) {
  const double largest = maxAbs(x);
  const Index exponent = largest > 0 ? -exponentOf(largest) : 0;
  shiftAll(x, static_cast<double>(exponent));
  return exponent;
}

Index Iteration::cellsFor(Index rows, Index cols) { return kScalarCells + 3 * rows + 7 * cols; }

Iteration::Iteration(const IterativeProblem& problem, VectorView cells, Products products, const Preconditioner& m,
                     const Context& context)
    : problem_(problem),
      products_(products),
      m_(m),
      context_(context),
      s_(*reinterpret_cast<Scalars*>(checked(problem, cells).data)),
      rows_(problem.rows, products.plain, context),
      columns_(problem.cols, products.transposed, context) {
  static_assert(sizeof(Scalars) == kScalarCells * sizeof(double));
  VectorView rest = cells.from(kScalarCells);
  const auto take = [&rest](Index size) { return std::exchange(rest, rest.from(size)).head(size); };
  for (VectorView* const vector : {&b_, &r_, &q_}) *vector = take(problem.rows);
  for (VectorView* const vector : {&x_, &correction_, &p_, &t_, &shadow_, &y_, &z_}) *vector = take(problem.cols);
  if (!m.isIdentity()) return;
  y_ = p_;
  z_ = problem.method == Method::LeastSquares ? t_ : r_;
}

Iteration::Stage Iteration::stage() const {
  const Index stage = wholeNumber(s_.stage);
  expect(stage >= 0 && stage <= static_cast<Index>(Stage::Done), "the state of an iteration");
  return static_cast<Stage>(stage);
}

void Iteration::start(ConstVectorView b, std::optional<ConstVectorView> guess, std::optional<Index> exponent) {
  s_ = {};
  s_.best = HUGE_VAL;
  loadFiniteVector(b, "b", b_);
  std::fill(x_.begin(), x_.end(), 0);
  if (guess) loadFiniteVector(*guess, "guess", x_);
  s_.rightShift = static_cast<double>(normalise(b_));
  if (!exponent) return go(Stage::Probe);
  s_.exponent = static_cast<double>(*exponent);
  begin();
}

void Iteration::begin() {
  shiftAll(x_, s_.rightShift - s_.exponent);
  // Discard a guess so large that it would overflow.
  if (!(maxAbs(x_) < 1e290)) std::fill(x_.begin(), x_.end(), 0);
  if (problem_.method == Method::LeastSquares) return go(Stage::Scale);
  setScale(norm(b_));
}

void Iteration::setScale(double scale) {
  s_.scale = scale;
  if (scale == 0) std::fill(x_.begin(), x_.end(), 0);
  go(scale == 0 ? Stage::Done : Stage::Residual);
}

Iteration::Request Iteration::request() const {
  switch (stage()) {
    case Stage::Probe:
    case Stage::Scale:
      return {problem_.method == Method::LeastSquares, b_, t_};
    case Stage::Conjugate:
    case Stage::Descend:
      return {false, p_, q_};
    case Stage::FirstHalf:
      return {false, y_, q_};
    case Stage::SecondHalf:
      return {false, z_, t_};
    case Stage::ResidualGradient:
    case Stage::FirstGradient:
    case Stage::Gradient:
      return {true, r_, t_};
    default:
      return {false, x_, r_};
  }
}

void Iteration::receive(ConstVectorView product) {
  const VectorView to = request().to;
  loadFiniteVector(product, "the product", to);
  if (stage() != Stage::Probe) return shiftAll(to, s_.exponent);
  s_.exponent = static_cast<double>(normalise(to));
}

void Iteration::multiply(Piece piece, const Request& request) const {
  const Compressed* const matrix = request.isTransposed ? products_.transposed : products_.plain;
  if (matrix) piece.multiplyTransposed(*matrix, request.from, request.to);
}

void Iteration::advance() {
  const Request next = request();
  const Stage now = stage();
  const bool isOblong = problem_.rows != problem_.cols;
  expect(!isOblong || now < Stage::Conjugate || now > Stage::SecondHalf, "a stage of the method");
  switch (now) {
    case Stage::Probe:
      return begin();
    case Stage::Scale:
    case Stage::ResidualGradient:
      columns_.each([&](Piece piece) { multiply(piece, next); });
      return now == Stage::Scale ? setScale(norm(t_)) : judge(norm(t_));
    case Stage::Residual:
      rows_.each([&](Piece piece) {
        multiply(piece, next);
        piece.scaleAndAdd(-1, b_, r_);
      });
      return problem_.method == Method::LeastSquares ? go(Stage::ResidualGradient) : judge(norm(r_));
    case Stage::Conjugate:
      return conjugate(next);
    case Stage::FirstHalf:
      return firstHalf(next);
    case Stage::SecondHalf:
      return secondHalf(next);
    case Stage::Descend:
      return descend(next);
    case Stage::FirstGradient:
    case Stage::Gradient:
      return takeGradient(next, now == Stage::FirstGradient);
    case Stage::Done:
      return;
  }
}

void Iteration::judge(double residual) {
  const double tolerance = problem_.tolerance;
  const double error = s_.error = residual / s_.scale;
  const Index iterations = wholeNumber(s_.iterations);
  const auto report = [&](double reached, const char* cause) {
    throw Error(kNoConvergence, "expected a relative residual of at most ", tolerance, "; got ", reached, " after ",
                iterations, iterations == 1 ? " iteration" : " iterations", cause);
  };
  if (error <= tolerance) return go(Stage::Done);
  if (!(error / kDivergence < s_.best)) report(error, ": the iteration diverges, so $a may be singular");
  if (iterations >= problem_.maxIterations) report(error, ", which is maxIterations");
  if (!(error < 0.9 * s_.best) && ++s_.idleRuns > kMaxIdleRuns) {
    report(s_.best, ", and it falls no further: the tolerance may be below rounding error, or $a may be singular");
  }
  s_.best = std::min(s_.best, error);

  // A restart aims lower, since the true residual turned out larger than the recurrence's.
  s_.target = std::max(s_.runs == 0 ? tolerance : tolerance / 2, error * kEpsilon);
  s_.shift = static_cast<double>(normalise(r_));
  std::fill(correction_.begin(), correction_.end(), 0);
  beginRun();
}

bool Iteration::stops(double residual) {
  const double updated = timesPower(residual, -wholeNumber(s_.shift)) / s_.scale;
  if (updated > 0 && updated < 1) {
    s_.progress = std::log(updated) / std::log(std::min(s_.target, updated));
    context_.checkpoint(s_.progress);
  }
  return wholeNumber(++s_.iterations) >= problem_.maxIterations || updated <= s_.target ||
         !(updated / kDivergence < s_.error);
}

void Iteration::endRun() {
  shiftAll(correction_, -s_.shift);
  addScaled(1, correction_, x_);
  ++s_.runs;
  go(Stage::Residual);
}

Convergence Iteration::finish(VectorView x) const {
  expectSize(x, x_.size);
  shiftAll(x_, s_.exponent - s_.rightShift);
  if (std::isnan(maxAbs(x_))) reportOverflow();
  std::copy(x_.begin(), x_.end(), x.begin());
  return {wholeNumber(s_.iterations), s_.error};
}

}  // namespace eigenstat::core::sparse
