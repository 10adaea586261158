// Braman, Byers and Mathias, "The multishift QR algorithm, part I: maintaining well-focused shifts and level 3
// performance" (2002). They multiply a stage's reflectors together, and apply that matrix. Applying them one by one to
// a strip that stays in cache takes less than half the arithmetic, at nearly the same rate.
#include "core/spectral/bulge_chain.h"

#include "core/dense/copy.h"
#include "core/runtime/schedule.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// How many rows a bulge moves in a stage, and how far it stays behind the one before.
constexpr Index kStageSteps = 48;
constexpr Index kSpacing = 3;
/// Enough independent packets to hide the latency of a reflection, with two columns of them in registers.
constexpr Index kPackets = std::min<Index>(kRegisters / 4, 32 / kLanes);
constexpr Index kStripRows = kPackets * kLanes;
constexpr Index kTaskRows = 32;

/// Applies the reflectors of one bulge, each a column further on, to a strip. Each column is loaded and stored once.
void reflectStrip(const SmallReflector* reflector, Index count, double* column) {
  Packet x[kPackets];
  Packet y[kPackets];
#pragma GCC unroll 8
  for (Index i = 0; i < kPackets; ++i) {
    x[i] = load(column + i * kLanes);
    y[i] = load(column + kStripRows + i * kLanes);
  }
  for (const SmallReflector* const end = reflector + count; reflector != end; ++reflector, column += kStripRows) {
    const Packet v1 = broadcast(reflector->v1);
    const Packet v2 = broadcast(reflector->v2);
    const Packet t0 = broadcast(reflector->t0);
    const Packet t1 = broadcast(reflector->t1);
    const Packet t2 = broadcast(reflector->t2);
#pragma GCC unroll 8
    for (Index i = 0; i < kPackets; ++i) {
      const Packet z = load(column + 2 * kStripRows + i * kLanes);
      const Packet sum = pmadd(v2, z, pmadd(v1, y[i], x[i]));
      store(column + i * kLanes, pmadd(t0, sum, x[i]));
      x[i] = pmadd(t1, sum, y[i]);
      y[i] = pmadd(t2, sum, z);
      finish(x[i]);
      finish(y[i]);
    }
  }
#pragma GCC unroll 8
  for (Index i = 0; i < kPackets; ++i) {
    store(column + i * kLanes, x[i]);
    store(column + kStripRows + i * kLanes, y[i]);
  }
}

/// Copies between a strip and a matrix, inline, since the columns are too short to be worth a memmove each.
void copyStrip(ConstMatrixView from, MatrixView to) {
  if (from.rows != kStripRows || from.rowStride != 1 || to.rowStride != 1) return copyTile(from, to);
  for (Index j = 0; j < from.cols; ++j) {
    for (Index i = 0; i < kStripRows; i += kLanes) {
      store(to.data + j * to.colStride + i, load(from.data + j * from.colStride + i));
    }
  }
}

MatrixView rowsOfTask(MatrixView a, Index task) {
  return a.middleRows(task * kTaskRows, std::min(kTaskRows, a.rows - task * kTaskRows));
}

}  // namespace

Index Stage::countFor(Interval block, Index bulges) {
  return ceilDiv(block.size() - 1 + kSpacing * (bulges - 1), kStageSteps);
}

Stage::Stage(Interval block, Index bulges, Index index) : block_(block), bulges_(bulges), index_(index) {
  window = {stepsOf(bulges - 1).first, std::min(stepsOf(0).end + 2, block.end)};
}

Interval Stage::stepsOf(Index bulge) const {
  const Index first = block_.first + index_ * kStageSteps - kSpacing * bulge;
  const auto inBlock = [&](Index k) { return std::clamp(k, block_.first, block_.end - 1); };
  return {inBlock(first), inBlock(first + kStageSteps)};
}

void Stage::chase(MatrixView h, const std::vector<ValuePair>& shifts) {
  reflectors_.reserve(bulges_ * kStageSteps);
  for (Index bulge = 0; bulge < bulges_; ++bulge) {
    const Interval steps = stepsOf(bulge);
    for (Index k = steps.first; k < steps.end; ++k)
      reflectors_.push_back(chaseBulge(h, block_, shifts[bulge], k, window));
  }
}

void Stage::applyToStrip(double* strip) const {
  const SmallReflector* next = reflectors_.data();
  for (Index bulge = 0; bulge < bulges_; ++bulge) {
    const Interval steps = stepsOf(bulge);
    if (steps.size() > 0) reflectStrip(next, steps.size(), strip + (steps.first - window.first) * kStripRows);
    next += steps.size();
  }
}

void Stage::applyTo(MatrixView a) const {
  // A bulge's last reflector has only two elements, and takes a column of zeros for its third.
  const Workspace strip(kStripRows, a.cols + 1);
  fill(strip.corner(0, a.cols), 0);
  for (Index first = 0; first < a.rows; first += kStripRows) {
    const Index rows = std::min(kStripRows, a.rows - first);
    if (rows < kStripRows) fill(strip, 0);
    copyStrip(a.middleRows(first, rows), strip.block(0, 0, rows, a.cols));
    applyToStrip(strip.data);
    copyStrip(strip.block(0, 0, rows, a.cols), a.middleRows(first, rows));
  }
}

std::vector<Stage> sweep(MatrixView h, Interval block, const std::vector<ValuePair>& shifts, const Context& context) {
  const Index bulges = static_cast<Index>(shifts.size());
  const Index count = Stage::countFor(block, bulges);
  std::vector<Stage> stages;
  for (Index index = 0; index < count; ++index) stages.emplace_back(block, bulges, index);
  stages[0].chase(h, shifts);
  for (Index index = 0; index < count; ++index) {
    const Stage& stage = stages[index];
    const Interval window = stage.window;
    const auto beside = [&](Index first, Index end) {
      return h.block(window.first, first, window.size(), end - first).transposed();
    };
    // One thread updates the columns of the next window and chases there, while the others update the rest.
    const bool isLast = index + 1 == count;
    const Index nextEnd = isLast ? window.end : stages[index + 1].window.end;
    const MatrixView right = beside(nextEnd, h.cols);
    const MatrixView above = h.block(0, window.first, window.first, window.size());
    const Index tasksAbove = ceilDiv(above.rows, kTaskRows);
    context.parallelFor(1 + tasksAbove + ceilDiv(right.rows, kTaskRows), [&](Index task) {
      if (task > tasksAbove) return stage.applyTo(rowsOfTask(right, task - 1 - tasksAbove));
      if (task > 0) return stage.applyTo(rowsOfTask(above, task - 1));
      if (isLast) return;
      stage.applyTo(beside(window.end, nextEnd));
      stages[index + 1].chase(h, shifts);
    });
  }
  return stages;
}

void updateBasis(MatrixView basis, const std::vector<Stage>& stages, const std::function<void()>& meanwhile,
                 const Context& context) {
  context.parallelFor(1 + (stages.empty() ? 0 : ceilDiv(basis.rows, kTaskRows)), [&](Index task) {
    if (task == 0) return meanwhile();
    const MatrixView rows = rowsOfTask(basis, task - 1);
    for (const Stage& stage : stages) stage.applyTo(rows.middleCols(stage.window.first, stage.window.size()));
  });
}

}  // namespace eigenstat::core
