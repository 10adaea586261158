// The columns are eliminated in three steps: the absorbed term by subtracting group means; other large factors through
// their cross-product, a well-conditioned table of weighted counts; and last the dense columns and y, whose residuals
// are computed row by row and factored by QR, so that they are as accurate as in a dense fit.
#include "core/stats/wide_reduction.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/product.h"
#include "core/dense/semidefinite_cholesky.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/design/split.h"
#include "core/stats/normal_equations.h"

namespace eigenstat::core {
namespace {

constexpr Index kTileRows = 256;

// A sparse column is linearly dependent if its residual on earlier columns has less than this fraction of its sum of
// squares. The first limit is for indicators and the second for numeric columns. Both exceed the rounding error.
constexpr double kDependentCounts = 1e-11;
constexpr double kDependentNumbers = 1e-13;
/// Below this fraction, the cross-product is too inaccurate for a numeric column, and the dense method is used.
constexpr double kDoubtfulNumbers = 1e-7;
/// The limit for dependence when the residual is computed row by row. It is below any tolerance given to a wide fit.
constexpr double kDependentByRows = 1e-18;
/// The square of a smaller number is too close to underflow.
constexpr double kTiny = 1e-140;

const Term* absorbedTerm(const Design& design, const ReducedRows& reduction) {
  if (reduction.groups() == 0) return nullptr;
  for (const Term& term : design.terms) {
    if (term.first == reduction.absorbedAt && term.width == reduction.groups() && term.isSparse() && !term.hasNumbers())
      return &term;
  }
  throw Error(kShape, "expected to absorb a term of indicators");
}

class WideReducer {
 public:
  WideReducer(const Problem& problem, const ReducedRows& reduction, bool allowsSparse)
      : problem_(problem),
        reduction_(reduction),
        absorbed_(absorbedTerm(problem.x, reduction)),
        split_(problem.x, allowsSparse, absorbed_),
        groups_(reduction.groups()),
        sparse_(static_cast<Index>(split_.sparseColumns.size())),
        dense_(static_cast<Index>(split_.denseColumns.size()) + 1) {}

  /// Returns false if the sparse columns are too ill-conditioned, and must be treated as dense.
  bool run(bool& triesCrossProduct, const Context& context) {
    sumGroups(context.part(0, 0.3));
    const Workspace root(reduction_.within.rows, sparse_ + dense_);
    fill(root, 0);
    if (sparse_ > 0) {
      if (!factorSparse(context.part(0.3, 0.5))) return false;
      projectOnSparse(root.topRows(sparse_), context.part(0.5, 0.7));
    }
    const auto read = [this](Index first, MatrixView tile) { readResiduals(first, tile); };
    const RowSource residuals{problem_.x.rows, dense_, read, problem_.x.numbers};
    copy(triangleOf(residuals, triesCrossProduct, context.part(0.7, 1)), root.corner(sparse_, sparse_),
         context.quiet());
    deliver(root, context.quiet());
    return true;
  }

 private:
  /// The group, weight and sparse cells of each row of a tile. A row in no group has the group `groups_`.
  struct Rows {
    Indices groups;
    Vector weights;
    SparseTile sparse;
  };

  /// Also fills `tile` with the dense columns and y.
  Rows read(Index first, MatrixView tile) const {
    const auto none = static_cast<std::int32_t>(groups_);
    Rows rows{Indices(tile.rows, none), Vector(tile.rows), {split_, first, tile.rows}};
    if (absorbed_) {
      problem_.x.readSlot(*absorbed_, 0, first, rows.groups, rows.weights);
      const auto start = static_cast<std::int32_t>(absorbed_->first);
      for (std::int32_t& group : rows.groups) group = group < 0 ? none : group - start;
    }
    for (Index i = 0; i < tile.rows; ++i) rows.weights[i] = problem_.weights ? (*problem_.weights)[first + i] : 1;
    split_.readDense(first, tile.leftCols(dense_ - 1));
    std::copy_n(&problem_.y[first], tile.rows, tile.at(0, dense_ - 1));
    return rows;
  }

  /// Sums add(rows, tile, sums) over all tiles. The split depends only on the sizes, so threads do not change the bits.
  template <class Add>
  Workspace sumOverTiles(Index cells, const Context& context, const Add& add) const {
    const Index rows = problem_.x.rows;
    const Index work = rows * (dense_ + split_.slots * split_.slots);
    const Index step = roundUp(ceilDiv(rows, std::clamp<Index>(work / (4 * cells + (1 << 16)), 1, 8)), kTileRows);
    std::vector<Workspace> shards(ceilDiv(rows, step));
    context.parallelRanges(rows, step, [&](Index first, Index count) {
      const MatrixView sums = shards[first / step] = Workspace(cells, 1);
      fill(sums, 0);
      const Workspace buffer(kTileRows + 8, dense_);
      for (Index i = first; i < first + count; i += kTileRows) {
        context.quiet().checkpoint();
        const MatrixView tile = buffer.topRows(std::min(kTileRows, first + count - i));
        add(read(i, tile), tile, sums.data);
      }
    });
    for (std::size_t k = 1; k < shards.size(); ++k) addScaled(1, shards[k].col(0), shards[0].col(0));
    return std::move(shards[0]);
  }

  void sumGroups(const Context& context) {
    const Index height = sparse_ + dense_ + 1;
    const Index ofGroups = height * (groups_ + 1);
    sums_ = sumOverTiles(ofGroups + sparse_ * sparse_, context, [&](const Rows& rows, MatrixView tile, double* sums) {
      const MatrixView crossProduct(sums + ofGroups, sparse_, sparse_);
      for (Index i = 0; i < tile.rows; ++i) {
        const double weight = rows.weights[i];
        double* const group = sums + rows.groups[i] * height;
        for (Index j = 0; j < dense_; ++j) group[sparse_ + j] += weight * tile(i, j);
        group[height - 1] += weight;
        rows.sparse.forEachCell(i, [&](Index j, double value) {
          group[j] += weight * value;
          if (value != 0 && std::abs(value) < kTiny) crossProduct(j, j) = kNaN;
          rows.sparse.forEachCell(i, [&](Index k, double other) {
            if (k >= j) crossProduct(k, j) += weight * value * other;
          });
        });
      }
    });
    means_ = MatrixView(sums_.data, height, groups_ + 1).topRows(height - 1);
    crossProduct_ = {sums_.data + ofGroups, sparse_, sparse_};
    for (Index g = 0; g < groups_; ++g) {
      reduction_.weights[g] = sums_.data[g * height + height - 1];
      // Divide, instead of multiplying by a reciprocal, so that the mean of a column of ones is exactly 1.
      for (Index j = 0; reduction_.weights[g] > 0 && j < means_.rows; ++j) means_(j, g) /= reduction_.weights[g];
    }
    fill(means_.corner(0, groups_), 0);
    shifts_ = copyOf(means_.corner(sparse_, 0), context.quiet());
  }

  /// Centres the sparse cross-product within groups and overwrites it with its Cholesky factor. False if inaccurate.
  bool factorSparse(const Context& context) {
    Vector squares(sparse_);
    Vector floors(sparse_);
    for (Index j = 0; j < sparse_; ++j) {
      squares[j] = crossProduct_(j, j);
      if (squares[j] != 0 && !isSafeSumOfSquares(squares[j])) return false;
      floors[j] = squares[j] * (split_.holdsNumbers[j] ? kDependentNumbers : kDependentCounts);
    }
    constexpr Index kGroupsAtOnce = 512;
    for (Index g = 0; g < groups_; g += kGroupsAtOnce) {
      const Workspace scaled =
          copyOf(means_.block(0, g, sparse_, std::min(kGroupsAtOnce, groups_ - g)), context.quiet());
      for (Index k = 0; k < scaled.cols; ++k) multiplyBy(std::sqrt(reduction_.weights[g + k]), scaled.col(k));
      updateByProduct(scaled, scaled.transposed(), crossProduct_, Update::Subtract, context.quiet(), Triangle::Lower);
    }
    factorSemidefinite(crossProduct_, floors, context);
    for (Index j = 0; j < sparse_; ++j) {
      const double left = crossProduct_(j, j) * crossProduct_(j, j);
      if (split_.holdsNumbers[j] && left > 0 && left < kDoubtfulNumbers * squares[j]) return false;
    }
    return dropsOnlyDependentNumbers(squares, context.quiet());
  }

  /// Checks that the dropped numeric columns really are dependent. The cross-product cannot tell that from nearly
  /// dependent (such as a timestamp on its group's indicator), so one combination of their residuals is computed by
  /// row.
  bool dropsOnlyDependentNumbers(const Vector& squares, const Context& context) const {
    Vector combination(sparse_);
    for (Index j = 0; j < sparse_; ++j) {
      // Use irregular multipliers, so that the residuals of two columns do not cancel.
      if (split_.holdsNumbers[j] && squares[j] > 0 && crossProduct_(j, j) == 0)
        combination[j] = (2 + std::sin(static_cast<double>(j))) / std::sqrt(squares[j]);
    }
    if (maxAbs(combination) == 0) return true;
    for (Index j = sparse_ - 1; j >= 0; --j) {
      if (crossProduct_(j, j) == 0) continue;
      const double later = dot(crossProduct_.col(j).from(j + 1), ConstVectorView(combination).from(j + 1));
      combination[j] = -later / crossProduct_(j, j);
    }
    Vector ofGroups(groups_ + 1);
    dotColumns(means_.topRows(sparse_), combination, ofGroups);
    const Workspace left = sumOverTiles(1, context, [&](const Rows& rows, MatrixView tile, double* sum) {
      for (Index i = 0; i < tile.rows; ++i) {
        double residual = -ofGroups[rows.groups[i]];
        rows.sparse.forEachCell(i, [&](Index k, double value) { residual += value * combination[k]; });
        *sum += rows.weights[i] * residual * residual;
      }
    });
    return left(0, 0) < kDependentByRows;
  }

  /// Regresses the dense columns on the sparse ones, and writes the sparse columns' rows of R to `top`.
  void projectOnSparse(MatrixView top, const Context& context) {
    slopeCells_ = sumOverTiles(dense_ * sparse_, context, [&](const Rows& rows, MatrixView tile, double* sums) {
      for (Index i = 0; i < tile.rows; ++i) {
        rows.sparse.forEachCell(i, [&](Index k, double value) {
          for (Index j = 0; j < dense_; ++j)
            sums[k * dense_ + j] += rows.weights[i] * value * (tile(i, j) - shifts_(j, rows.groups[i]));
        });
      }
    });
    const MatrixView slopes(slopeCells_.data, dense_, sparse_);
    const Context quiet = context.quiet();
    copy(crossProduct_.transposed(), top.leftCols(sparse_), quiet);

    // A dependent column is all 0 in the factor. Give it a pivot of 1, which affects no other column.
    for (Index j = 0; j < sparse_; ++j) crossProduct_(j, j) += top(j, j) == 0;
    solveTriangular(crossProduct_, Triangle::Lower, Diagonal::Stored, slopes.transposed(), quiet);
    for (Index j = 0; j < sparse_; ++j) {
      if (top(j, j) == 0) fill(slopes.middleCols(j, 1), 0);
    }
    copy(slopes.transposed(), top.corner(0, sparse_), quiet);
    solveTriangular(crossProduct_.transposed(), Triangle::Upper, Diagonal::Stored, slopes.transposed(), quiet);
    updateByProduct(slopes, means_.topRows(sparse_), shifts_, Update::Subtract, quiet);
  }

  void readResiduals(Index first, MatrixView tile) const {
    Rows rows = read(first, tile);
    for (Index j = 0; j < dense_; ++j) {
      for (Index i = 0; i < tile.rows; ++i)
        tile.data[j * tile.colStride + i] -= shifts_.data[rows.groups[i] * dense_ + j];
    }
    for (Index i = 0; sparse_ > 0 && i < tile.rows; ++i) {
      rows.sparse.forEachCell(i, [&](Index k, double value) {
        for (Index j = 0; j < dense_; ++j) tile(i, j) -= value * slopeCells_.data[k * dense_ + j];
      });
    }
    if (problem_.weights) multiplyByRoots(rows.weights, tile);
  }

  /// Puts the columns back in the design's order.
  void deliver(ConstMatrixView root, const Context& context) const {
    Indices places = split_.sparseColumns;
    places.insert(places.end(), split_.denseColumns.begin(), split_.denseColumns.end());
    places.push_back(static_cast<std::int32_t>(problem_.x.cols));
    for (std::int32_t& place : places) place -= place < reduction_.absorbedAt ? 0 : static_cast<std::int32_t>(groups_);
    scatterRows(root.transposed(), places, reduction_.within.transposed(), context);
    if (groups_ > 0) scatterRows(means_.leftCols(groups_), places, reduction_.means, context);
  }

  const Problem& problem_;
  const ReducedRows& reduction_;
  const Term* const absorbed_;
  const SplitDesign split_;
  const Index groups_;
  /// Counts of columns. The dense ones include y.
  const Index sparse_;
  const Index dense_;

  Workspace sums_;
  /// The sparse columns and then the dense ones, by group. A last column of zeros is for the rows in no group.
  MatrixView means_;
  MatrixView crossProduct_;
  /// What to subtract from a row's dense columns: a shift for its group, and a slope for each of its sparse cells.
  Workspace shifts_;
  Workspace slopeCells_;
};

}  // namespace

void reduceWide(const Problem& problem, bool& triesCrossProduct, const ReducedRows& reduction, const Context& context) {
  const bool hasEnoughRows = reduction.within.rows == reduction.within.cols;
  if (hasEnoughRows && WideReducer(problem, reduction, true).run(triesCrossProduct, context)) return;
  WideReducer(problem, reduction, false).run(triesCrossProduct, context);
}

}  // namespace eigenstat::core
