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

/// What multiplies, in each direction: a matrix whose columns are the rows of a, or of aᵀ. Without one, the caller has
/// already written the product.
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

  /// Over `cells` as `start` or the last stage has left them.
  Iteration(const IterativeProblem& problem, VectorView cells, Products products, const Preconditioner& m,
            const Context& context);

  /// `exponent` is the power of two by which the products exceed those of the user's matrix. Without it, one more
  /// product finds a fitting one, which `receive` then applies.
  void start(ConstVectorView b, std::optional<ConstVectorView> guess, std::optional<Index> exponent);
  Request request() const;
  /// Takes in the user's product for the request.
  void receive(ConstVectorView product);
  /// Runs one stage. Throws ERR_NO_CONVERGENCE and ERR_NOT_POSITIVE_DEFINITE.
  void advance();
  bool isDone() const { return stage() == Stage::Done; }
  /// Once it is done.
  Convergence finish(VectorView x) const;
  /// The share of the wanted digits that the present run has gained.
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

  /// Doubles alone, so that they can lie in the array, whatever it holds.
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

  // krylov.cpp: the stages of one run. It solves for a correction from 0, and uses up r. Its residual is an updated
  // one, which drifts from the true one.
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
  /// With an element for each row.
  VectorView b_, r_, q_;
  /// With one for each column. y and z are m times p and the residual, which are themselves if m changes nothing.
  VectorView x_, correction_, p_, t_, shadow_, y_, z_;
};

}  // namespace eigenstat::core::sparse
