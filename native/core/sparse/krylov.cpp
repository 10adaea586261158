// Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems" (1952), and van der Vorst,
// "Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG" (1992).
#include <cmath>

#include "core/sparse/iteration.h"
#include "core/sparse/refinement.h"

namespace eigenstat::core::sparse {
namespace {

/// Whether an inner product is rounding error, given the squared lengths of its vectors.
bool vanishes(double product, double squares, double otherSquares) {
  return !(std::abs(product) > kEpsilon * kEpsilon * std::sqrt(squares) * std::sqrt(otherSquares));
}

void assign(ConstVectorView from, VectorView to) { std::copy(from.begin(), from.end(), to.begin()); }

}  // namespace

/// Runs update(piece), which changes r, and then makes z = m r. Gives r·r and r·z.
template <class Update>
Sums Iteration::precondition(Pieces& pieces, VectorView r, const Update& update) {
  Sums sums = pieces.sum([&](Piece piece) {
    update(piece);
    piece.weigh(m_, r, z_);
    const double squares = piece.dot(r, r);
    return Sums{squares, m_.weights.empty() ? squares : piece.dot(r, z_)};
  });
  if (!m_.solve) return sums;
  m_.solve(r, z_);
  sums[1] = pieces.sum([&](Piece piece) { return Sums{piece.dot(r, z_)}; })[0];
  return sums;
}

void Iteration::beginRun() {
  if (problem_.method == Method::LeastSquares) return go(Stage::FirstGradient);
  if (problem_.method == Method::ConjugateGradient) {
    s_.rho = precondition(rows_, r_, [](Piece) {})[1];
    assign(z_, p_);
    return go(Stage::Conjugate);
  }
  assign(r_, shadow_);
  // After a restart, perturb the shadow residual, so that a breakdown does not repeat.
  if (s_.runs > 0) addScaled(norm(r_) / 2, scatteredDirection(r_.size), shadow_);
  s_.shadowSquares = dot(shadow_, shadow_);
  s_.rho = dot(shadow_, r_);
  assign(r_, p_);
  rows_.each([&](Piece piece) { piece.weigh(m_, p_, y_); });
  if (m_.solve) m_.solve(p_, y_);
  go(Stage::FirstHalf);
}

void Iteration::conjugate(const Request& request) {
  const double curvature = rows_.sum([&](Piece piece) {
    multiply(piece, request);
    return Sums{piece.dot(p_, q_)};
  })[0];
  if (curvature <= 0)
    throw Error(kNotPositiveDefinite, "expected $a to be positive definite; it is indefinite or singular");
  const double alpha = s_.rho / curvature;
  const Sums sums = precondition(rows_, r_, [&](Piece piece) { piece.addScaled(-alpha, q_, r_); });
  const double beta = sums[1] / std::exchange(s_.rho, sums[1]);
  rows_.each([&](Piece piece) {
    piece.addScaled(alpha, p_, correction_);
    piece.scaleAndAdd(beta, z_, p_);
  });
  if (stops(std::sqrt(sums[0]))) endRun();
}

void Iteration::firstHalf(const Request& request) {
  const Sums ofQ = rows_.sum([&](Piece piece) {
    multiply(piece, request);
    return Sums{piece.dot(shadow_, q_), piece.dot(q_, q_)};
  });
  const double alpha = s_.alpha = s_.rho / ofQ[0];
  // Restart on a breakdown: a step this long would destroy the residual's precision.
  if (!(std::abs(alpha) * std::sqrt(ofQ[1]) < 1e10 * std::sqrt(s_.shadowSquares))) return endRun();
  s_.halfway = rows_.sum([&](Piece piece) {
    piece.addScaled(-alpha, q_, r_);
    piece.weigh(m_, r_, z_);
    return Sums{piece.dot(r_, r_)};
  })[0];
  if (m_.solve) m_.solve(r_, z_);
  go(Stage::SecondHalf);
}

void Iteration::secondHalf(const Request& request) {
  const Sums ofT = rows_.sum([&](Piece piece) {
    multiply(piece, request);
    return Sums{piece.dot(t_, r_), piece.dot(t_, t_)};
  });
  double omega = ofT[1] > 0 ? ofT[0] / ofT[1] : 0;
  // The best step is 0 where t is at right angles to r, but the next direction divides by it. Sleijpen and van der
  // Vorst, "Maintaining convergence properties of BiCGstab methods in finite precision arithmetic" (1995).
  const double matched = ofT[1] > 0 ? std::sqrt(s_.halfway / ofT[1]) : 0;
  if (std::abs(omega) < 1e-4 * matched) omega = std::copysign(0.7 * matched, omega);
  const Sums ofR = rows_.sum([&](Piece piece) {
    piece.addScaled(s_.alpha, y_, correction_);
    piece.addScaled(omega, z_, correction_);
    piece.addScaled(-omega, t_, r_);
    return Sums{piece.dot(shadow_, r_), piece.dot(r_, r_)};
  });
  if (stops(std::sqrt(ofR[1])) || omega == 0 || vanishes(ofR[0], s_.shadowSquares, ofR[1])) return endRun();
  const double beta = ofR[0] / std::exchange(s_.rho, ofR[0]) * (s_.alpha / omega);
  rows_.each([&](Piece piece) {
    piece.addScaled(-omega, q_, p_);
    piece.scaleAndAdd(beta, r_, p_);
    piece.weigh(m_, p_, y_);
  });
  if (m_.solve) m_.solve(p_, y_);
  go(Stage::FirstHalf);
}

void Iteration::descend(const Request& request) {
  const double squares = rows_.sum([&](Piece piece) {
    multiply(piece, request);
    return Sums{piece.dot(q_, q_)};
  })[0];
  if (!(squares > 0)) return endRun();
  s_.alpha = s_.rho / squares;
  rows_.each([&](Piece piece) { piece.addScaled(-s_.alpha, q_, r_); });
  go(Stage::Gradient);
}

void Iteration::takeGradient(const Request& request, bool isFirst) {
  const Sums sums = precondition(columns_, t_, [&](Piece piece) { multiply(piece, request); });
  const double before = std::exchange(s_.rho, sums[1]);
  go(Stage::Descend);
  if (isFirst) return assign(z_, p_);
  columns_.each([&](Piece piece) {
    piece.addScaled(s_.alpha, p_, correction_);
    piece.scaleAndAdd(sums[1] / before, z_, p_);
  });
  if (stops(std::sqrt(sums[0]))) endRun();
}

}  // namespace eigenstat::core::sparse
