#pragma once

#include <optional>

#include "core/runtime/context.h"

// Loading and checking a user's matrix. A kernel checks its own copy, which other threads cannot change.
namespace eigenstat::core {

/// The relative difference between a cell and its mirror image above which a matrix is refused as not symmetric.
inline constexpr double kVisibleAsymmetry = 1e-8;

/// The largest magnitude in a matrix with contiguous columns or rows; NaN where any cell is not finite.
double maxAbs(ConstMatrixView a, const Context& context);
/// The same for each column, which must be contiguous.
Vector columnMaxima(ConstMatrixView a, const Context& context);
/// The largest sum of magnitudes in a column, which must be contiguous.
double oneNorm(ConstMatrixView a, const Context& context);

/// Throws ERR_NOT_FINITE for the first non-finite cell, if any. It is slow, so call it only once a fault is known.
void reportNotFinite(ConstMatrixView a, const char* name);
void reportNotFinite(ConstVectorView x, const char* name);
/// Throws the error for finite input whose result overflows.
[[noreturn]] void reportOverflow();
void requireNoOverflow(ConstMatrixView result, const Context& context);

/// Copies `a`, which must be finite, and gives its largest magnitude.
double loadFinite(ConstMatrixView a, const char* name, MatrixView to, const Context& context);

/// The same for the `b` of a solve.
void loadRightHandSide(ConstMatrixView b, MatrixView to, const Context& context);

/// Copies the main operand, which must be finite, to a column-major matrix, and gives its oneNorm.
double loadWithOneNorm(ConstMatrixView a, MatrixView to, const Context& context);

/// Fills all of `to` with the symmetric matrix that `triangle` of `a` stands for.
/// Without `triangle`, `a` must be symmetric to about half the digits.
void loadSymmetric(ConstMatrixView a, std::optional<Triangle> triangle, MatrixView to, const Context& context);

/// The maximum number of columns that are compared with their transpose at a time.
inline constexpr Index kMirrorEdge = 32;

/// Whether these contiguous columns, from the diagonal down, are bitwise equal to the matching rows.
bool equalsMirror(ConstMatrixView a, Index first, Index count);

struct Cell {
  Index row;
  Index col;
};

/// A cell that differs from its mirror image by more than `tolerance`, relative to the size of its row and column.
std::optional<Cell> findAsymmetry(ConstMatrixView a, double tolerance, const Context& context);

/// Scales `a` exactly, so that its largest magnitude comes near 1, and gives the factor.
double normalise(MatrixView a, double largest, const Context& context);

}  // namespace eigenstat::core
