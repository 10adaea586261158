#pragma once

#include <optional>
#include <utility>

#include "core/sparse/iterative.h"
#include "core/sparse/pieces.h"

// The iterative solvers, as stages that each begin with one product. Between two stages all their state lies in one
// array, so the product may come from a sparse matrix or from JavaScript.
namespace eigenstat::core::sparse {

/// Brings the largest element near 1, and gives the exponent that did so.
Index normalise(VectorView x);

/// The matrices for products with a and with aᵀ, each stored transposed so that a product gathers. Where one is null,
/// the caller supplies the product.
struct Products {
  const Compressed* plain = nullptr;
  const Compressed* transposed = nullptr;
};

class Iteration {
 public:
  /// The next stage begins with to = a from, or aᵀ from.
  struct Request {
    bool isTransposed;
    VectorView from;
    VectorView to;
  };

  static Index cellsFor(Index rows, Index cols);

  /// Attaches to the state in `cells`, as `start` or the last stage left it.
  Iteration(const IterativeProblem& problem, VectorView cells, Products products, const Preconditioner& m,
            const Context& context);

  /// `exponent` is the power of two by which the matrix has been scaled. Without it, an extra first product chooses a
  /// suitable one, which `receive` then applies to every product.
  void start(ConstVectorView b, std::optional<ConstVectorView> guess, std::optional<Index> exponent);
  Request request() const;
  /// Takes in the user's product for the request.
  void receive(ConstVectorView product);
  /// Runs one stage. Throws ERR_NO_CONVERGENCE and ERR_NOT_POSITIVE_DEFINITE.
  void advance();
  bool isDone() const { return stage() == Stage::Done; }
  /// Writes the solution. Call it once isDone() is true.
  Convergence finish(VectorView x) const;
  /// The fraction of the required digits that the current run has gained.
  double progress() const { return s_.progress; }

 private:
  enum class Stage {
    Probe,
    Scale,
    Residual,
    ResidualGradient,
    Conjugate,
    FirstHalf,
    SecondHalf,
    FirstGradient,
    Descend,
    Gradient,
    Done
  };

  /// The scalar state. All are doubles, so that they can be stored in `cells` and any contents are valid values.
  struct Scalars {
    double stage, exponent, rightShift, scale;
    double iterations, error, best, runs, idleRuns, progress;
    /// Of the present run.
    double shift, target, rho, alpha, halfway, shadowSquares;
  };

  Stage stage() const;
  void go(Stage next) { s_.stage = static_cast<double>(next); }
  void multiply(Piece piece, const Request& request) const;
  template <class Update>
  Sums precondition(Pieces& pieces, VectorView r, const Update& update);

  // iteration.cpp: the runs.
  void begin();
  void setScale(double scale);
  void judge(double residual);
  /// Counts an iteration that left a residual of this length, and gives whether the run should end.
  bool stops(double residual);
  void endRun();

  // krylov.cpp: the stages of one run, which solves for a correction starting from 0 and overwrites r. Its residual is
  // updated by recurrence, and drifts from the true one.
  void beginRun();
  void conjugate(const Request& request);
  void firstHalf(const Request& request);
  void secondHalf(const Request& request);
  void descend(const Request& request);
  void takeGradient(const Request& request, bool isFirst);

  const IterativeProblem problem_;
  const Products products_;
  const Preconditioner& m_;
  const Context context_;
  Scalars& s_;
  Pieces rows_;
  Pieces columns_;
  /// Vectors with one element per row.
  VectorView b_, r_, q_;
  /// Vectors with one element per column. y and z are the preconditioned p and residual; they alias those if m = I.
  VectorView x_, correction_, p_, t_, shadow_, y_, z_;
};

}  // namespace eigenstat::core::sparse
