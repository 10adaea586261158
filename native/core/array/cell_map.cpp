#include "core/array/cell_map.h"

#include <cstdlib>

#include "core/dense/copy.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {
namespace {

constexpr Index kTileCells = 4096;
/// Shorter columns are joined into one run.
constexpr Index kShortestRun = 32;
constexpr Index kTransposedTileRows = 128;
constexpr Index kMaxCellsPerTask = 1 << 16;

struct AddressRange {
  explicit AddressRange(ConstMatrixView a)
      : first(
            reinterpret_cast<std::uintptr_t>(a.at(a.rowStride < 0 ? a.rows - 1 : 0, a.colStride < 0 ? a.cols - 1 : 0))),
        last(reinterpret_cast<std::uintptr_t>(
            a.at(a.rowStride < 0 ? 0 : a.rows - 1, a.colStride < 0 ? 0 : a.cols - 1))) {}

  std::uintptr_t first;
  std::uintptr_t last;
};

bool isSameView(ConstMatrixView a, ConstMatrixView b) {
  return a.data == b.data && a.rows == b.rows && a.cols == b.cols && a.rowStride == b.rowStride &&
         a.colStride == b.colStride;
}

bool isOneLine(ConstMatrixView a) { return a.cols == 1 || a.colStride == a.rows * a.rowStride; }

/// Views of one shape: the inputs, and then the outputs.
struct Operands {
  static constexpr int kMax = Run::kMaxInputs + Run::kMaxOutputs;

  ConstMatrixView* begin() { return views; }
  ConstMatrixView* end() { return views + count; }

  /// Makes the columns of the output as long and as contiguous as they can be.
  void straighten() {
    if (const ConstMatrixView out = views[inputs]; out.rows == 1 || runsAcross(out)) {
      for (ConstMatrixView& view : *this) view = view.transposed();
    }
    if (!std::all_of(begin(), end(), isOneLine)) return;
    for (ConstMatrixView& view : *this) view = {view.data, view.rows * view.cols, 1, view.rowStride, 0};
  }

  ConstMatrixView views[kMax];
  int inputs = 0;
  int count = 0;
};

MatrixView writable(ConstMatrixView output) {
  return {const_cast<double*>(output.data), output.rows, output.cols, output.rowStride, output.colStride};
}

/// Per-thread buffers, one column per operand. They are on the heap, since musl gives a thread only 128 kB of stack.
MatrixView tileBuffers() {
  thread_local const Workspace buffers(kTileCells, Operands::kMax);
  return buffers;
}

/// Applies an operation to tiles, by way of a buffer for each operand that does not lie in runs.
class TileMapper {
 public:
  TileMapper(CellOperation operation, const Operands& operands) : operation_(operation), operands_(operands) {}

  void map(Index row, Index col, Index rows, Index cols) {
    const bool joined = rows < kShortestRun;
    const int inputs = operands_.inputs;
    MatrixView runs[Operands::kMax];
    for (int k = 0; k < operands_.count; ++k) {
      const ConstMatrixView tile = operands_.views[k].block(row, col, rows, cols);
      const bool liesInRuns = tile.rowStride == 1 && (!joined || isOneLine(tile));
      if (k < inputs && tile.rowStride == 0 && (!joined || tile.colStride == 0)) {
        runs[k] = writable(tile);
        continue;
      }
      runs[k] = liesInRuns ? writable(tile) : MatrixView(buffers_.at(0, k), rows, cols);
      if (liesInRuns || k >= inputs || isSameView(tile, staged_[k])) continue;
      stageTile(tile, runs[k]);
      staged_[k] = tile;
    }
    for (Index j = 0; j < (joined ? 1 : cols); ++j) {
      Run run{{}, {}, {}, joined ? rows * cols : rows};
      double numbers[Run::kMaxInputs][simd::kLanes];
      for (int k = 0; k < inputs; ++k) {
        const bool isNumber = runs[k].rowStride == 0;
        if (isNumber) simd::store(numbers[k], simd::broadcast(runs[k](0, j)));
        run.in[k] = isNumber ? numbers[k] : runs[k].at(0, j);
        run.masks[k] = isNumber ? 0 : -1;
      }
      for (int k = inputs; k < operands_.count; ++k) run.out[k - inputs] = runs[k].at(0, j);
      operation_.apply(run);
    }
    for (int k = inputs; k < operands_.count; ++k) {
      if (runs[k].data == buffers_.at(0, k))
        stageTile(runs[k], writable(operands_.views[k].block(row, col, rows, cols)));
    }
  }

 private:
  const CellOperation operation_;
  const Operands& operands_;
  /// What each input's buffer holds. A repeated operand gives the same tile again and again.
  ConstMatrixView staged_[Run::kMaxInputs];
  const MatrixView buffers_ = tileBuffers();
};

void mapInTiles(CellOperation operation, Operands& operands, const Context& context) {
  const ConstMatrixView shape = operands.views[0];
  const bool transposes = std::any_of(operands.begin(), operands.end(), runsAcross);
  const Index height = std::min(
      shape.rows, transposes ? std::max(kTransposedTileRows, kTileCells / roundUp(shape.cols, 8)) : kTileCells);
  const Index width = std::min(shape.cols, kTileCells / height);
  const Index down = ceilDiv(shape.rows, height);
  const Index tiles = down * ceilDiv(shape.cols, width);
  const Index tilesPerTask = std::clamp<Index>(tiles / 8, 1, kMaxCellsPerTask / (height * width));
  context.sizedFor(passWork(shape) * operation.cost).parallelRanges(tiles, tilesPerTask, [&](Index first, Index count) {
    TileMapper mapper(operation, operands);
    for (Index tile = first; tile < first + count; ++tile) {
      const Index i = tile % down * height;
      const Index j = tile / down * width;
      mapper.map(i, j, std::min(height, shape.rows - i), std::min(width, shape.cols - j));
    }
  });
}

}  // namespace

bool runsAcross(ConstMatrixView a) {
  return a.cols > 1 && a.colStride != 0 && std::abs(a.colStride) < std::abs(a.rowStride);
}

void stageTile(ConstMatrixView from, MatrixView to) {
  constexpr Index kThin = 8;
  if (from.rows < kThin && from.cols > from.rows) {
    for (Index i = 0; i < from.rows; ++i) {
      for (Index j = 0; j < from.cols; ++j) to(i, j) = from(i, j);
    }
  } else if (from.rowStride == 0 && to.rowStride == 1) {
    for (Index j = 0; j < from.cols; ++j) std::fill_n(to.at(0, j), from.rows, double{from(0, j)});
  } else if (from.cols < kThin && to.rowStride != 1) {
    for (Index j = 0; j < from.cols; ++j) {
      for (Index i = 0; i < from.rows; ++i) to(i, j) = from(i, j);
    }
  } else {
    copyTile(from, to);
  }
}

ConstMatrixView broadcastTo(ConstMatrixView a, Index rows, Index cols) {
  expectShape(a, a.rows == 1 ? 1 : rows, a.cols == 1 ? 1 : cols);
  const bool isNumber = a.rows == 1 && a.cols == 1;
  return {a.data, rows, cols, isNumber || a.rows < rows ? 0 : a.rowStride, isNumber || a.cols < cols ? 0 : a.colStride};
}

ConstMatrixView copyIfOverlapping(ConstMatrixView target, ConstMatrixView source, Workspace& spare,
                                  const Context& context) {
  if (target.empty() || source.empty()) return source;
  const AddressRange written(target);
  const AddressRange read(source);
  if (written.last < read.first || read.last < written.first) return source;
  spare = copyOf(source, context);
  return spare;
}

void mapCells(CellOperation operation, std::initializer_list<ConstMatrixView> inputs,
              std::initializer_list<MatrixView> outputs, const Context& context) {
  const ConstMatrixView shape = *outputs.begin();
  Operands operands;
  Workspace spares[Run::kMaxInputs];
  for (ConstMatrixView input : inputs) {
    for (const MatrixView output : outputs) {
      if (!isSameView(input, output)) input = copyIfOverlapping(output, input, spares[operands.count], context);
    }
    operands.views[operands.count++] = broadcastTo(input, shape.rows, shape.cols);
  }
  operands.inputs = operands.count;
  for (const MatrixView output : outputs) {
    expectShape(output, shape.rows, shape.cols);
    operands.views[operands.count++] = output;
  }
  if (shape.empty()) return;
  operands.straighten();
  mapInTiles(operation, operands, context);
}

}  // namespace eigenstat::core
