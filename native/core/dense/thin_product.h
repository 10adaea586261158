#pragma once

#include "core/runtime/context.h"
#include "core/runtime/workspace.h"

// Single-threaded products with a block of a few vectors. They read `a` once, in place, since packing it for the
// general product would take longer than the arithmetic. Each operand with a's rows has contiguous columns.
namespace eigenstat::core {

/// So many rows are taken at a time, which keeps those of the block in the first-level cache.
inline constexpr Index kThinRun = 512;

/// sums += aᵀ x
void addInnerProducts(ConstMatrixView a, ConstMatrixView x, MatrixView sums);

/// y += factor · a weights
void addCombinations(double factor, ConstMatrixView a, ConstMatrixView weights, MatrixView y);

/// A rows × cols sum over [0, total), to which task(first, count, sum) adds one piece of `step`. The pieces run in
/// parallel, and are added in an order that depends on the sizes alone.
Workspace sumOverRanges(Index total, Index step, Index rows, Index cols, const Context& context,
                        const std::function<void(Index first, Index count, MatrixView sum)>& task);

}  // namespace eigenstat::core
