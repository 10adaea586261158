// After Liu, "The multifrontal method for sparse matrix solution: theory and practice" (1992).
#include "core/sparse/cholesky.h"

#include "core/dense/vectors.h"
#include "core/sparse/ldlt_front.h"
#include "core/sparse/lu.h"
#include "core/sparse/ordering.h"
#include "core/sparse/refinement.h"
#include "core/sparse/substitution.h"
#include "core/sparse/symmetric.h"

namespace eigenstat::core::sparse {
namespace {

/// Thrown when a factorisation that allows indefinite matrices meets an unusable pivot.
struct Breakdown {
  /// Whether the rest of the pivot's column vanished too.
  bool looksSingular;
};

class Factorisation {
 public:
  Factorisation(const Scaled& scaled, const Forest& forest, bool definite, VectorView cells)
      : scaled_(scaled), forest_(forest), definite_(definite), cells_(cells), updates_(forest.count()) {}

  void eliminate(Index s, ConstIndexView children, const Context& context) {
    const Node node = forest_[s];
    const Index rest = node.below.size;
    const MatrixView panel = panelOf(node, cells_);
    requireMemory(16 * static_cast<double>(rest) * static_cast<double>(rest), "the factorisation of $a");
    const MatrixView update = updates_[s] = Workspace(rest, rest);
    std::fill_n(panel.data, panel.rows * panel.cols, 0.0);
    clearLowerTriangle(update, context);

    loadColumns(node, panel);
    Indices places(children.size > 0 ? node.height() : 0);
    for (const Index child : children) {
      const ConstIndexView rows = forest_[child].below;
      expect(rows.size <= node.height(), "the pattern that was analysed");
      locate(node, rows, places.data());
      addUpdate(std::exchange(updates_[child], {}), places.data(), panel, update, context);
    }
    if (const auto failed = factorFront(panel, update, definite_, context)) reportPivot(node, panel, *failed);
  }

 private:
  static void clearLowerTriangle(MatrixView square, const Context& context) {
    // A call for each column would cost a small front more than clearing its upper triangle too.
    constexpr Index kSmallSide = 32;
    if (square.cols <= kSmallSide) {
      std::fill_n(square.data, square.rows * square.cols, 0.0);
      return;
    }
    context.quiet().sizedFor(passWork(square)).parallelRanges(square.cols, 32, [&](Index first, Index count) {
      for (Index j = first; j < first + count; ++j) std::fill_n(square.at(j, j), square.rows - j, 0.0);
    });
  }

  void loadColumns(const Node& node, MatrixView panel) const {
    const Permutation& columns = forest_.columns;
    for (Index j = 0; j < node.width; ++j) {
      forEntries(scaled_.matrix, columns.order[node.first + j], [&](Index i, double value) {
        if (const Index row = columns.position[i]; row >= node.first + j) panel(placeOf(node, row), j) = value;
      });
    }
  }

  /// Adds a child's lower triangle to the front, whose first columns are the panel.
  static void addUpdate(const Workspace& child, const Int* places, MatrixView panel, MatrixView update,
                        const Context& context) {
    context.quiet().sizedFor(passWork(child)).parallelRanges(child.cols, 32, [&](Index first, Index count) {
      for (Index j = first; j < first + count; ++j) {
        const Index skipped = places[j] < panel.cols ? 0 : panel.cols;
        double* const to = skipped == 0 ? panel.at(0, places[j]) : update.at(0, places[j] - skipped);
        const double* const from = child.at(0, j);
        for (Index i = j; i < child.rows; ++i) to[places[i] - skipped] += from[i];
      }
    });
  }

  [[noreturn]] void reportPivot(const Node& node, ConstMatrixView panel, Index j) const {
    if (!definite_) throw Breakdown{maxAbs(panel.col(j).from(j)) <= 64 * kEpsilon};
    const Index column = forest_.columns.order[node.first + j];
    const double pivot = timesPower(panel(j, j), -2 * scaled_.colExponents[column]);
    throw Error(kNotPositiveDefinite, "expected $a to be positive definite; got pivot ", pivot, " at column ", column);
  }

  const Scaled& scaled_;
  const Forest& forest_;
  const bool definite_;
  const VectorView cells_;
  /// What each node leaves for its parent.
  std::vector<Workspace> updates_;
};

[[noreturn]] void reportUnstable() {
  throw Error(kNotPositiveDefinite,
              "expected $a to be positive definite, or else to need no pivoting; it is invertible, but a pivot on its "
              "diagonal is 0 or tiny, so use SparseLU");
}

Verdict eliminateAll(const Scaled& scaled, const Forest& forest, bool definite, VectorView cells,
                     const Context& context) {
  try {
    Factorisation factorisation(scaled, forest, definite, cells);
    const auto task = [&](Index s, ConstIndexView children, const Context& own) {
      factorisation.eliminate(s, children, own);
    };
    forest.climb(task, context.part(0, 0.85));
  } catch (const Breakdown& breakdown) {
    return breakdown.looksSingular ? Verdict::Singular : Verdict::Unstable;
  }
  const Substitution substitution(forest, cells);
  const Inverse inverse = [&](VectorView x, bool) { substitution.solve(x, context); };
  return judgeFactors(scaled.matrix, inverse, context.part(0.85, 1));
}

Vector pivotsOf(const Forest& forest, ConstVectorView cells) {
  Vector pivots;
  reserve(pivots, sizeOf(forest.columns.order));
  for (Index s = 0; s < forest.count(); ++s) {
    const ConstMatrixView panel = panelOf(forest[s], cells);
    for (Index j = 0; j < panel.cols; ++j) pivots.push_back(panel(j, j));
  }
  return pivots;
}

CholeskyFactors<Owned> factorsOf(Scaled scaled, const Forest& forest, ConstVectorView cells) {
  Vector d = pivotsOf(forest, cells);
  const double logarithm = logAbsDeterminant(scaled, d);
  for (Index k = 0; k < sizeOf(d); ++k) d[k] = timesPower(d[k], -2 * scaled.colExponents[forest.columns.order[k]]);
  return {logarithm, std::move(d), std::move(scaled), {}, {}};
}

/// Retries in Eigen's order, which may avoid a zero pivot that the sparser analysed order meets. The two orders differ
/// only if some diagonal entries are missing.
CholeskyFactors<Owned> factorInEigensOrder(Scaled scaled, const Context& context) {
  const Compressed& a = scaled.matrix;
  if (hasWholeDiagonal(a)) reportUnstable();
  Supernodes<Owned> nodes = findSupernodes(a, symmetricOrder(a, context, EmptyDiagonals::Last));
  const Forest forest(borrow(nodes), a.cols);
  Vector cells = filled<double>(nodes.cells);
  if (eliminateAll(scaled, forest, false, cells, context) != Verdict::Sound) reportUnstable();
  CholeskyFactors<Owned> factors = factorsOf(std::move(scaled), forest, cells);
  factors.otherNodes = std::move(nodes);
  factors.otherCells = std::move(cells);
  return factors;
}

}  // namespace

Supernodes<Owned> analyseCholesky(SparseView a, const Context& context) {
  expectSquare(a);
  expect(a.cols > 0, "a matrix with a row and a column");
  const Compressed pattern = symmetricPattern(load(a));
  return findSupernodes(pattern, symmetricOrder(pattern, context));
}

CholeskyFactors<Owned> factorCholesky(SparseView a, Supernodes<Borrowed> nodes, bool definite, VectorView cells,
                                      const Context& context) {
  expect(a.cols > 0, "a matrix with a row and a column");
  Scaled scaled = equilibrate(symmetrise(loadFinite(a)), Scaling::Balanced);
  const Forest forest(nodes, a.cols);
  expectSize(cells, nodes.cells);
  const Verdict verdict = eliminateAll(scaled, forest, definite, cells, context);
  if (verdict == Verdict::Sound) return factorsOf(std::move(scaled), forest, cells);
  if (definite || (verdict == Verdict::Singular && maxAbs(cells) < 1e4)) reportSingular();
  // A singular matrix and a small pivot can look alike. Where the factors' entries have grown, an LU tells which it is.
  const Context quiet = context.quiet();
  factorLu(scaled.matrix, borrow(analyseLu(scaled.matrix, quiet)), quiet);
  return factorInEigensOrder(std::move(scaled), quiet);
}

void solveCholesky(Supernodes<Borrowed> nodes, CholeskyFactors<Borrowed> factors, ConstVectorView cells,
                   ConstMatrixView b, MatrixView x, const Context& context) {
  const SparseView& a = factors.scaled.matrix;
  if (factors.otherCells.size > 0) {
    nodes = factors.otherNodes;
    cells = factors.otherCells;
  }
  const Forest forest(nodes, a.cols);
  expectSize(cells, nodes.cells);
  const Substitution substitution(forest, cells);
  // With several columns, parallelise over the columns and not within each solve.
  const Context ofColumn = b.cols == 1 ? context : context.serial();
  const Inverse inverse = [&](VectorView y, bool) { substitution.solve(y, ofColumn); };
  const ScaledSolve solve = [&](ConstVectorView right, VectorView solution) {
    if (!solveRefined(a, inverse, right, solution)) reportUnstable();
  };
  solveColumns(factors.scaled, b, x, 16 * static_cast<double>(cells.size), solve, context);
}

}  // namespace eigenstat::core::sparse
