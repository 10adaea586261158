#include "core/survival/cox_baseline.h"

#include <numeric>

#include "core/dense/copy.h"
#include "core/survival/cox_hazards.h"

namespace eigenstat::core {

void centreCoxPredictor(ConstVectorView products, ConstIndexView order, ConstIndexView ends,
                        std::optional<ConstVectorView> weights, std::optional<ConstVectorView> offset,
                        std::optional<double> centre, VectorView centres, VectorView eta, const Context& context) {
  expectSize(order, products.size);
  expectIndices(order, products.size);
  expectEnds(ends, products.size);
  if (weights) expectSize(*weights, products.size);
  if (offset) expectSize(*offset, products.size);
  expectSize(centres, ends.size);
  expectSize(eta, products.size);
  gatherRows(asColumn(products), order, asColumn(eta), context);
  const double offsets = offset ? std::accumulate(offset->begin(), offset->end(), 0.0) : 0;
  for (Index s = 0; s < ends.size; ++s) {
    double sum = 0, total = 0;
    for (Index i = beginOf(ends, s); !centre && i < ends[s]; ++i) {
      const double weight = weights ? (*weights)[i] : 1;
      sum += weight * eta[i];
      total += weight;
    }
    const double mean = centre.value_or((total > 0 ? sum / total : 0) + offsets / static_cast<double>(eta.size));
    for (Index i = beginOf(ends, s); i < ends[s]; ++i) eta[i] = eta[i] - mean + (offset ? (*offset)[i] : 0);
    centres[s] = mean;
  }
}

void coxBaseline(RiskSets sets, ConstVectorView eta, ConstIndexView timeEnds, ConstIndexView order,
                 VectorView logHazards, std::optional<VectorView> residuals, const Context& context) {
  sets.check();
  expectEnds(timeEnds, sets.times());
  expectSize(logHazards, sets.times());
  const Hazards hazards(sets, eta, context);
  for (Index s = 0; s < timeEnds.size; ++s) {
    ShiftedSum sum;
    for (Index k = beginOf(timeEnds, s); k < timeEnds[s]; ++k) {
      sum.add(-hazards.totals[k].shift, hazards.hazards[k] / hazards.totals[k].value);
      logHazards[k] = sum.shift + std::log(sum.value);
    }
  }
  if (!residuals) return;
  expectSize(order, eta.size);
  expectIndices(order, residuals->size);
  for (Index i = 0; i < eta.size; ++i) (*residuals)[order[i]] = sets.observed[i] - hazards.expected.data[i];
}

void coxSurvival(ConstVectorView times, ConstVectorView logHazards, ConstIndexView timeEnds, ConstVectorView eta,
                 std::optional<ConstIndexView> strata, ConstVectorView at, MatrixView survival,
                 const Context& context) {
  constexpr Index kTaskRows = 1 << 12;
  expectSize(logHazards, times.size);
  expectEnds(timeEnds, times.size);
  expectShape(survival, eta.size, at.size);
  expect(timeEnds.size > 0, "a stratum");
  if (strata) {
    expectSize(*strata, eta.size);
    for (const Index stratum : *strata) expect(stratum < timeEnds.size, "known strata");
  }
  const auto logHazardAt = [&](Index stratum, double time) {
    if (stratum < 0 || std::isnan(time)) return kNaN;
    const Index first = beginOf(timeEnds, stratum);
    const Index after = std::upper_bound(times.data + first, times.data + timeEnds[stratum], time) - times.data;
    return after == first ? kNoShift : logHazards[after - 1];
  };
  const Index pieces = ceilDiv(eta.size, kTaskRows);
  context.sizedFor(passWork(survival)).parallelFor(pieces * at.size, [&](Index task) {
    const Index j = task / pieces, first = task % pieces * kTaskRows;
    Index known = -1;
    double logHazard = kNaN;
    for (Index i = first; i < std::min(first + kTaskRows, eta.size); ++i) {
      const Index stratum = strata ? (*strata)[i] : 0;
      if (stratum != known) logHazard = logHazardAt(known = stratum, at[j]);
      survival(i, j) = std::exp(-std::exp(eta[i] + logHazard));
    }
  });
}

}  // namespace eigenstat::core
