#pragma once

#include <functional>
#include <optional>

#include "core/design/split.h"
#include "core/runtime/workspace.h"

// Newton's method works on cross-products, which square a design's condition number. So a likelihood is differentiated
// in a working basis, in which the design's dense columns are orthonormal. Large factors are only scaled, so that they
// stay sparse.
namespace eigenstat::core {

/// Writes the square `basis`, whose columns are the working columns in terms of the design's: the dense ones first, in
/// their order, and then the sparse ones. An intercept stays as it is, and an aliased column becomes 0.
/// @param scales For each column, a factor that brings it near 1; NaN where it is aliased.
void findWorkingBasis(DesignArrays arrays, std::optional<ConstVectorView> weights, double totalWeight,
                      ConstVectorView scales, MatrixView basis, const Context& context);

/// A design times its working basis. It is a view: the arrays must outlive it.
class WorkingDesign {
 public:
  WorkingDesign(const DesignArrays& arrays, ConstMatrixView basis);

  const Design design;
  const SplitDesign split;
  const Index rows;
  const Index cols;
  const Index denseCols;
  const Index sparseCols;
  const Workspace denseBasis;
  Vector sparseScales;
};

/// Some rows of a working design, for one thread.
class WorkingTile {
 public:
  /// A multiple of every packet's size.
  static constexpr Index kRows = 256;

  explicit WorkingTile(const WorkingDesign& design);

  void moveTo(Index first, Index count, const Context& context);
  /// product = tile · b
  void multiply(ConstMatrixView b, MatrixView product, const Context& context) const;
  /// sums += tileᵀ · values
  void addTransposed(ConstMatrixView values, MatrixView sums, const Context& context) const;

  Index first = 0;
  Index rows = 0;
  ConstMatrixView dense;
  /// Its positions count from the first sparse column.
  std::optional<SparseTile> sparse;

 private:
  const WorkingDesign& design_;
  const Workspace given_;
  const Workspace working_;
};

/// Adds a tile's contribution to `sums`. Each task makes its own visitor, so a visitor can keep scratch space.
using TileVisitor = std::function<void(const WorkingTile& tile, VectorView sums, const Context& context)>;

/// Gives `count` sums over all the tiles, with the same bits on any number of threads.
Workspace sumOverTiles(const WorkingDesign& design, Index count, const std::function<TileVisitor()>& newVisitor,
                       const Context& context);

}  // namespace eigenstat::core
