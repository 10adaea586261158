#include "core/array/rearrange.h"

#include "core/array/cell_map.h"
#include "core/dense/copy.h"

namespace eigenstat::core {
namespace {

/// A selection, checked on a copy that neither another thread nor the kernel's own writes can change.
class Picked {
 public:
  Picked(Selection selection, Index size) : isAll_(!selection), count_(selection ? selection->size : size) {
    if (selection) indices_.assign(selection->begin(), selection->end());
    expectIndices(indices_, size);
  }

  Index count() const { return count_; }
  Index operator[](Index k) const { return isAll_ ? k : indices_[k]; }

 private:
  bool isAll_;
  Index count_;
  Indices indices_;
};

/// Calls move(cell of `packed`, its cell in `whole`) in an order that suits the layout of `whole`.
template <class Packed, class Whole, class Move>
void forSelectedCells(Packed packed, const Picked& rows, const Picked& cols, Whole whole, const Context& context,
                      const Move& move) {
  constexpr Index kCellsPerTask = 1 << 16;
  if (packed.empty()) return;
  const Index height = std::min(packed.rows, runsAcross(whole) ? 32 : kCellsPerTask);
  const Index width = kCellsPerTask / height;
  const Index down = ceilDiv(packed.rows, height);
  context.sizedFor(passWork(packed)).parallelFor(down * ceilDiv(packed.cols, width), [&](Index task) {
    const Index top = task % down * height;
    const Index left = task / down * width;
    const Index bottom = std::min(top + height, packed.rows);
    for (Index j = left; j < std::min(left + width, packed.cols); ++j) {
      const Index col = cols[j];
      for (Index i = top; i < bottom; ++i) move(packed(i, j), whole(rows[i], col));
    }
  });
}

}  // namespace

void gatherCells(ConstMatrixView from, Selection rows, Selection cols, MatrixView to, const Context& context) {
  const Picked down(rows, from.rows);
  const Picked across(cols, from.cols);
  expectShape(to, down.count(), across.count());
  forSelectedCells(to, down, across, from, context, [](double& target, double source) { target = source; });
}

void scatterCells(ConstMatrixView from, Selection rows, Selection cols, MatrixView to, const Context& context) {
  const Picked down(rows, to.rows);
  const Picked across(cols, to.cols);
  Workspace spare;
  from = broadcastTo(copyIfOverlapping(to, from, spare, context), down.count(), across.count());
  // On one thread, since an index may come twice.
  forSelectedCells(from, down, across, to, context.sizedFor(0), [](double source, double& target) { target = source; });
}

void replicate(ConstMatrixView from, MatrixView to, const Context& context) {
  if (to.empty()) return;
  expect(!from.empty() && to.rows % from.rows == 0 && to.cols % from.cols == 0, "a whole number of copies");
  copy(from, to.block(0, 0, from.rows, from.cols), context);
  // Doubling what is there keeps the copies few and large, however small `from` is.
  for (Index done = from.rows; done < to.rows; done *= 2) {
    const Index rows = std::min(done, to.rows - done);
    copy(to.block(0, 0, rows, from.cols), to.block(done, 0, rows, from.cols), context);
  }
  for (Index done = from.cols; done < to.cols; done *= 2) {
    const Index cols = std::min(done, to.cols - done);
    copy(to.leftCols(cols), to.middleCols(done, cols), context);
  }
}

}  // namespace eigenstat::core
