#include "core/penalized/columns.h"

#include <cmath>

#include "core/dense/copy.h"
#include "core/dense/input.h"
#include "core/dense/vectors.h"
#include "core/penalized/design_rows.h"
#include "core/sparse/rearrange.h"

namespace eigenstat::core::penalized {
namespace {

constexpr Index kSampleSize = 7;

Index samplePosition(Index k, Index size) { return (2 * k + 1) * size / (2 * kSampleSize); }

/// The order of magnitude of x − centre. Only a column whose sample is constant is read whole.
double spreadAbout(double centre, ConstVectorView x) {
  double largest = 0;
  for (Index k = 0; k < kSampleSize; ++k) largest = std::max(largest, std::abs(x[samplePosition(k, x.size)] - centre));
  // A sample with a tiny spread is not trusted, because the rest of the column may hold far larger values.
  if (largest > 1e-50) return largest;
  return maxAbs(x);
}

bool isReadInPlace(const Design& design, const Term& term) {
  return term.isPlainNumbers() && design.numbers.hasContiguousColumns();
}

}  // namespace

double sampleMedian(ConstVectorView x) {
  double sample[kSampleSize];
  for (Index k = 0; k < kSampleSize; ++k) sample[k] = x[samplePosition(k, x.size)];
  // A sort by branch-free exchanges, which stays within the array even if a value is NaN.
  for (Index round = 0; round < kSampleSize; ++round) {
    for (Index k = round % 2; k + 1 < kSampleSize; k += 2) {
      const double low = std::min(sample[k], sample[k + 1]);
      sample[k + 1] = std::max(sample[k], sample[k + 1]);
      sample[k] = low;
    }
  }
  return sample[kSampleSize / 2];
}

Columns::Columns(const Design& design, bool isCentred, const Context& context) : rows(design.rows) {
  expect(rows > 0, "at least one row");
  std::vector<Term> sparseTerms;
  std::vector<Term> denseTerms;
  Index copied = 0;
  for (const Term& term : design.terms) {
    if (term.parts.empty()) continue;
    (isMostlyZero(term) ? sparseTerms : denseTerms).push_back(term);
    if (!isMostlyZero(term) && !isReadInPlace(design, term)) copied += term.width;
  }
  const auto numberOf = [&](const Term& term) {
    const auto isEarlierIntercept = [&](const Term& other) { return other.parts.empty() && other.first < term.first; };
    return term.first - std::count_if(design.terms.begin(), design.terms.end(), isEarlierIntercept);
  };
  for (const Term& term : sparseTerms) {
    for (Index j = 0, first = numberOf(term); j < term.width; ++j) addColumn(first + j, nullptr);
  }
  sparseCount = cols;
  if (sparseCount > 0) byRow = sparseRows(design, sparseTerms, context);

  copies_ = Workspace(rows, copied);
  copied = 0;
  for (const Term& term : denseTerms) {
    ConstMatrixView block;
    if (isReadInPlace(design, term)) {
      block = design.numbers.middleCols(term.parts[0].source, term.width);
    } else {
      const MatrixView copy = copies_.middleCols(copied, term.width);
      context.quiet().sizedFor(passWork(copy)).parallelRanges(rows, 256, [&](Index first, Index count) {
        design.read(term, first, copy.middleRows(first, count));
      });
      block = copy;
      copied += term.width;
    }
    for (Index j = 0, first = numberOf(term); j < term.width; ++j) addColumn(first + j, block.at(0, j));
  }
  chooseUnits(isCentred, context);
}

Columns::Columns(const sparse::SparseView& x, bool isCentred, const Context& context) : rows(x.rows) {
  sparse::expectLengths(x);
  expect(rows > 0, "at least one row");
  Indices full;
  sparse::Builder builder(rows, x.cols, x.values.size);
  for (Index j = 0; j < x.cols; ++j) {
    if (j % 1024 == 0) context.checkpoint();
    Index count = 0;
    sparse::forEntries(x, j, [&](Index i, double value) {
      if (!std::isfinite(value)) sparse::reportNotFiniteEntry(i, j, value);
      ++count;
    });
    if (count > rows / 2) {
      full.push_back(static_cast<std::int32_t>(j));
      continue;
    }
    sparse::forEntries(x, j, [&](Index i, double value) { builder.add(i, value); });
    builder.endColumn();
    addColumn(j, nullptr);
  }
  byColumn = builder.finish();
  byColumn.cols = sparseCount = cols;

  copies_ = Workspace(rows, sizeOf(full));
  fill(copies_, 0);
  for (Index k = 0; k < copies_.cols; ++k) {
    sparse::forEntries(x, full[k], [&](Index i, double value) { copies_(i, k) = value; });
    addColumn(full[k], copies_.at(0, k));
  }
  chooseUnits(isCentred, context);
}

void Columns::addColumn(Index number, const double* dense) {
  original.push_back(static_cast<std::int32_t>(number));
  cells.push_back(dense);
  ++cols;
}

void Columns::chooseUnits(bool isCentred, const Context& context) {
  medians.assign(cols, 0);
  centres.assign(cols, 0);
  units.assign(cols, 0);
  context.quiet().parallelRanges(denseCount(), 1024, [&](Index first, Index count) {
    for (Index j = sparseCount + first; j < sparseCount + first + count; ++j) {
      medians[j] = sampleMedian({cells[j], rows});
      if (isCentred) centres[j] = medians[j];
      units[j] = normalisingFactor(spreadAbout(centres[j], {cells[j], rows}));
    }
  });
  for (Index j = 0; j < byColumn.cols; ++j) {
    const VectorView values =
        VectorView(byColumn.values).segment(byColumn.starts[j], byColumn.starts[j + 1] - byColumn.starts[j]);
    units[j] = normalisingFactor(maxAbs(values));
    multiplyBy(units[j], values);
  }
  if (byRow.starts.empty()) return;
  if (std::all_of(byRow.values.begin(), byRow.values.end(), [](double value) { return value == 1; })) {
    std::fill_n(units.begin(), sparseCount, 1.0);
    return;
  }
  for (Index k = 0; k < sizeOf(byRow.values); ++k) {
    units[byRow.indices[k]] = std::max(units[byRow.indices[k]], std::abs(byRow.values[k]));
  }
  for (Index j = 0; j < sparseCount; ++j) units[j] = normalisingFactor(units[j]);
  for (Index k = 0; k < sizeOf(byRow.values); ++k) byRow.values[k] *= units[byRow.indices[k]];
}

void Columns::requireByRow() {
  if (sparseCount > 0 && byRow.starts.empty()) byRow = sparse::transposed(byColumn);
}

void Columns::requireByColumn() {
  if (sparseCount > 0 && byColumn.starts.empty()) byColumn = sparse::transposed(byRow);
}

void Columns::reportNotFinite() const {
  const auto require = [&](Index i, Index j, double value) {
    if (!std::isfinite(value)) sparse::reportNotFiniteEntry(i, original[j], value);
  };
  for (Index j = sparseCount; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) require(i, j, cells[j][i]);
  }
  for (Index i = 0; i < byRow.cols; ++i)
    sparse::forEntries(byRow, i, [&](Index j, double value) { require(i, j, value); });
  reportOverflow();
}

}  // namespace eigenstat::core::penalized
