// The stopping rule is that of Arioli, Demmel and Duff, "Solving sparse linear systems with sparse backward error"
// (1989).
#include "core/sparse/refinement.h"

#include <cmath>

#include "core/dense/vectors.h"

namespace eigenstat::core::sparse {
namespace {

constexpr int kMaxSteps = 20;
constexpr double kRoundingOnly = 32 * kEpsilon;
constexpr double kMaxBackwardError = 1e-11;

struct BackwardError {
  /// The largest ratio of a row's residual to the magnitudes of that row's terms: the componentwise backward error.
  double byRow;
  /// The largest residual, relative to the largest sum of magnitudes in any row.
  double overall;
};

BackwardError findResidual(const SparseView a, ConstVectorView b, ConstVectorView x, VectorView residual) {
  Vector terms = filled<double>(b.size);
  for (Index i = 0; i < b.size; ++i) terms[i] = std::abs(residual[i] = b[i]);
  for (Index j = 0; j < a.cols; ++j) {
    const double factor = x[j];
    forEntries(a, j, [&](Index i, double value) {
      residual[i] -= value * factor;
      terms[i] += std::abs(value * factor);
    });
  }
  double byRow = 0;
  for (Index i = 0; i < b.size; ++i) {
    if (std::abs(residual[i]) > byRow * terms[i]) byRow = std::abs(residual[i]) / terms[i];
  }
  const double largest = maxAbs(residual);
  return {byRow, largest == 0 ? 0 : largest / maxAbs(terms)};
}

double oneNormOf(const Compressed& a) {
  double largest = 0;
  for (Index j = 0; j < a.cols; ++j) {
    double sum = 0;
    forEntries(a, j, [&](Index, double value) { sum += std::abs(value); });
    largest = std::max(largest, sum);
  }
  return largest;
}

}  // namespace

Vector scatteredDirection(Index size) {
  Vector x = filled<double>(size);
  std::uint64_t state = 1;
  for (double& element : x) {
    // Knuth's linear congruential generator, from MMIX.
    state = state * 6364136223846793005u + 1442695040888963407u;
    element = static_cast<double>(state >> 11) * 0x1p-52 - 1;
  }
  divideBy(norm(x), x);
  return x;
}

void addProduct(const SparseView& a, double sign, ConstVectorView x, VectorView y) {
  for (Index j = 0; j < a.cols; ++j) {
    const double factor = sign * x[j];
    forEntries(a, j, [&](Index i, double value) { y[i] += value * factor; });
  }
}

bool solveRefined(const SparseView& a, const Inverse& inverse, ConstVectorView b, VectorView x) {
  expectSquare(a);
  std::copy(b.begin(), b.end(), x.begin());
  inverse(x, false);
  Vector residual = filled<double>(b.size);
  BackwardError before{HUGE_VAL, HUGE_VAL};
  for (int step = 0;; ++step) {
    const BackwardError error = findResidual(a, b, x, residual);
    const bool hasHelped =
        error.byRow < before.byRow / 2 || (error.overall > kRoundingOnly && error.overall < before.overall / 2);
    if (error.byRow <= kRoundingOnly || !hasHelped || step == kMaxSteps) return error.overall <= kMaxBackwardError;
    before = error;
    inverse(residual, false);
    addScaled(1, residual, x);
  }
}

Verdict judgeFactors(const Compressed& a, const Inverse& inverse, const Context& context) {
  // One step of inverse iteration, which finds the smallest singular direction if it is well separated.
  Vector start = scatteredDirection(a.cols);
  inverse(start, true);
  divideBy(norm(start), start);
  context.checkpoint(0.3);
  Vector weakest = filled<double>(a.cols);
  const bool isStable = solveRefined(a, inverse, start, weakest);
  const double rcond = 1 / (norm(weakest) * oneNormOf(a));
  if (!isStable) return rcond > 1e-10 ? Verdict::Unstable : Verdict::Singular;
  if (!(rcond >= kEpsilon)) return Verdict::Singular;
  if (rcond > 1e-8) return Verdict::Sound;

  // Rounding can make a singular matrix's factors look better conditioned than this. So test whether they recover the
  // weakest direction v from a v, which they cannot if a v is 0.
  context.checkpoint(0.7);
  Vector lost = filled<double>(a.cols);
  addProduct(a, 1, weakest, lost);
  inverse(lost, false);
  addScaled(-1, weakest, lost);
  return norm(lost) < norm(weakest) / 4 ? Verdict::Sound : Verdict::Singular;
}

void requireEntriesEverywhere(const Compressed& a) {
  const auto refuse = [](const char* line, Index index) {
    throw Error(kSingular, "expected $a to be invertible; it is singular, with only zeros in ", line, " ", index);
  };
  std::vector<bool> isRowUsed(a.rows);
  for (Index j = 0; j < a.cols; ++j) {
    bool isUsed = false;
    forEntries(a, j, [&](Index i, double value) {
      if (value != 0) isRowUsed[i] = isUsed = true;
    });
    if (!isUsed) refuse("column", j);
  }
  const auto empty = std::find(isRowUsed.begin(), isRowUsed.end(), false);
  if (empty != isRowUsed.end()) refuse("row", empty - isRowUsed.begin());
}

void reportSingular() { throw Error(kSingular, "expected $a to be invertible; it is singular to working precision"); }

}  // namespace eigenstat::core::sparse
