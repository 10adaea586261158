#pragma once

#include <initializer_list>

#include "core/runtime/context.h"

// What the two divide-and-conquer solvers share. Their values stay unsorted until the end: value i goes with column i.
namespace eigenstat::core {

/// Problems up to this size are solved by QR iteration.
inline constexpr Index kLargestUndivided = 25;

/// Deflation: drops the `candidates` that the rank-one update by z leaves unchanged within `tolerance`. Those have a
/// negligible z, or are one of two close poles, whose columns in `bases` are rotated. Returns the rest, sorted by pole.
Indices deflate(VectorView poles, VectorView z, const Indices& candidates, double tolerance,
                std::initializer_list<MatrixView> bases);

Vector pick(ConstVectorView values, const Indices& indices);

/// Replaces the `active` columns of `basis` with their products with the columns of `mix`, scaled to length 1.
/// Most columns are zero either above or from row `split`, which saves half the work.
void recombine(MatrixView basis, Index split, const Indices& active, MatrixView mix, const Context& context);

/// Solves the two halves of a problem of this size, side by side where each is too small to use the threads itself.
template <class Solve>
void solveHalves(Index size, const Context& context, const Solve& solve) {
  if (size > 512) {
    solve(0, context.part(0, 0.5));
    solve(1, context.part(0.5, 1));
  } else {
    context.sizedFor(productWork(size, size, size)).parallelFor(2, [&](Index half) { solve(half, context.serial()); });
  }
}

}  // namespace eigenstat::core
