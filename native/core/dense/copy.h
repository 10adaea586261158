#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

// Copying, filling and permuting matrices of any layout. Source and target must not overlap.
namespace eigenstat::core {

/// On the calling thread, for a piece that fits the cache.
void copyTile(ConstMatrixView from, MatrixView to);
void copy(ConstMatrixView from, MatrixView to, const Context& context);
Workspace copyOf(ConstMatrixView from, const Context& context);

void fill(MatrixView a, double value);
void setIdentity(MatrixView a);
/// Sets what lies outside `triangle` to 0.
void keepTriangle(MatrixView a, Triangle triangle, const Context& context);
/// Overwrites the upper triangle with the lower.
void mirrorLower(MatrixView a, const Context& context);

/// Row k of `to` becomes row order[k] of `from`.
void gatherRows(ConstMatrixView from, ConstIndexView order, MatrixView to, const Context& context);
/// Row order[k] of `to` becomes row k of `from`.
void scatterRows(ConstMatrixView from, ConstIndexView order, MatrixView to, const Context& context);
void gatherColumns(ConstMatrixView from, ConstIndexView order, MatrixView to, const Context& context);

/// 0, 1, …, size − 1
Indices identityOrder(Index size);

/// The indices of `values`, smallest first; equal values keep their order.
Indices ascendingOrder(ConstVectorView values);

/// Runs task(first, count) over ranges of a's columns, in parallel where a is large.
template <class Task>
void forColumnRanges(ConstMatrixView a, const Context& context, const Task& task) {
  constexpr Index kCellsPerTask = 1 << 15;
  if (a.empty()) return;
  context.quiet().sizedFor(passWork(a)).parallelRanges(a.cols, ceilDiv(kCellsPerTask, a.rows), task);
}

/// Runs task(j) for each of a's columns, in parallel where a is large.
template <class Task>
void forEachColumn(ConstMatrixView a, const Context& context, const Task& task) {
  forColumnRanges(a, context, [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) task(j);
  });
}

}  // namespace eigenstat::core
