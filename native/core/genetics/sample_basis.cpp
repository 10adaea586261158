#include "core/genetics/sample_basis.h"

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

CallCounts SampleBasis::counts(Variant variant) const {
  CallCounter counter;
  variant.forEachWord(0, wordsFor(variant.samples), [&](Index k, Word word) { counter.add(masked(k, word)); });
  return counter.among(rows());
}

}  // namespace eigenstat::core::genetics
