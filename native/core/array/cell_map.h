#pragma once

#include <initializer_list>

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

// The loop behind every element-wise operation. An operation sees only contiguous runs, whatever the layouts.
namespace eigenstat::core {

/// The same `size` cells of each operand. An output may be an input, cell for cell.
struct Run {
  static constexpr int kMaxInputs = 4;
  static constexpr int kMaxOutputs = 2;

  /// Cell i of input k, and a packet's worth after it as far as the run goes.
  const double* input(int k, Index i) const { return in[k] + (i & masks[k]); }

  const double* in[kMaxInputs];
  /// Index masks: 0 for a scalar input, for which `in` holds one packet of copies, and otherwise all ones.
  Index masks[kMaxInputs];
  double* out[kMaxOutputs];
  Index size;
};

struct CellOperation {
  /// A cell's result must not depend on its place in the run.
  void (*apply)(const Run& run);
  /// The time of one cell, as a multiple of an addition's.
  double cost = 1;
};

/// Fills `outputs`, which have one shape. An input has that shape too, or one row or column that is repeated, and may
/// overlap the outputs in any way.
void mapCells(CellOperation operation, std::initializer_list<ConstMatrixView> inputs,
              std::initializer_list<MatrixView> outputs, const Context& context);

/// `a` with its single row or column repeated through a stride of 0. Throws where it cannot take that shape.
ConstMatrixView broadcastTo(ConstMatrixView a, Index rows, Index cols);

/// `source`, or a copy of it in `spare` where writing to `target` could change it.
ConstMatrixView copyIfOverlapping(ConstMatrixView target, ConstMatrixView source, Workspace& spare,
                                  const Context& context);

/// Whether elements are closer in memory along a row than down a column.
bool runsAcross(ConstMatrixView a);

/// As copyTile, and quick for a tile that is thin or repeats a row.
void stageTile(ConstMatrixView from, MatrixView to);

}  // namespace eigenstat::core
