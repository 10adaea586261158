#include "core/genetics/sample_basis.h"

#include "core/runtime/simd.h"

namespace eigenstat::core::genetics {

SampleBasis::SampleBasis(ConstMatrixView basis, double residualLength, std::optional<ConstIndexView> chosen,
                         Index samples)
    : basis_(basis), residualLength_(residualLength), absent_(wordsFor(samples), chosen ? ~Word{0} : 0) {
  if (!chosen) return;
  rowOf_.assign(roundUp(samples, kSamplesPerWord), -1);
  for (Index row = 0; row < chosen->size; ++row) {
    const Index sample = (*chosen)[row];
    rowOf_[sample] = static_cast<std::int32_t>(row);
    absent_[sample / kSamplesPerWord] &= ~(Word{kNone} << sample % kSamplesPerWord * 2);
  }
}

void SampleBasis::gather(ConstIndexView samples, Index first, MatrixView to) const {
  using simd::kLanes;
  const ConstMatrixView basis = basis_.corner(0, first);
  const std::int32_t* const rowOf = rowOf_.empty() ? nullptr : rowOf_.data();
  const Index count = to.rows;
  for (Index k = 0; k < samples.size; ++k) {
    const Index row = rowOf ? rowOf[samples[k]] : samples[k];
    double* const cells = to.data + k * to.colStride;
    if (row < 0 || row >= basis.rows) {
      std::fill_n(cells, count, 0.0);
      continue;
    }
    // Copy inline, since memcpy would cost more than so short a copy. The last packet overlaps the one before it.
    const double* const from = basis.data + row * basis.rowStride;
    if (count < kLanes) {
      for (Index i = 0; i < kLanes - 1; ++i) cells[std::min(i, count - 1)] = from[std::min(i, count - 1)];
      continue;
    }
    for (Index i = 0; i < count; i += kLanes) {
      const Index at = std::min(i, count - kLanes);
      simd::store(cells + at, simd::load(from + at));
    }
  }
  if (count < basis.cols) return;
  const double length = residualLength_;
  for (Index k = 0; k < samples.size; ++k) to(count - 1, k) /= length;
}

CallCounts SampleBasis::counts(Variant variant) const {
  CallCounter counter;
  variant.forEachWord(0, wordsFor(variant.samples), [&](Index k, Word word) { counter.add(masked(k, word)); });
  return counter.among(rows());
}

}  // namespace eigenstat::core::genetics
