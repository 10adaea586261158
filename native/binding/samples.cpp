#include "binding/areas.h"
#include "binding/define.h"
#include "core/samples/adjust.h"
#include "core/samples/exact_tails.h"
#include "core/samples/groups.h"
#include "core/samples/rank_statistics.h"
#include "core/samples/smirnov.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<Adjustment>{"holm", "hochberg", "bonferroni", "BH", "BY"};
template <>
constexpr std::array kNames<Departure>{"two.sided", "less", "greater"};

template <>
constexpr std::tuple kFields<TieCounts>{Field{"pairs", &TieCounts::pairs}, Field{"triples", &TieCounts::triples}};
template <>
constexpr std::tuple kFields<PairCounts>{Field{"score", &PairCounts::score}, Field{"xPairs", &PairCounts::xPairs},
                                         Field{"xTriples", &PairCounts::xTriples}, Field{"yPairs", &PairCounts::yPairs},
                                         Field{"yTriples", &PairCounts::yTriples}};
template <>
constexpr std::tuple kFields<Smirnov>{Field{"distance", &Smirnov::distance}, Field{"hasTies", &Smirnov::hasTies},
                                      Field{"exactTail", &Smirnov::exactTail}};

void defineSamples(Napi::Object exports) {
  defineKernel<sortValues>(exports, "sortValues");
  defineKernel<rankValues>(exports, "rankValues");
  defineKernel<sumRanks>(exports, "sumRanks");
  defineKernel<countConcordance>(exports, "countConcordance");
  defineKernel<signedRankTail>(exports, "signedRankTail");
  defineKernel<rankSumTail>(exports, "rankSumTail");
  defineKernel<kendallTail>(exports, "kendallTail");
  defineKernel<compareDistributions>(exports, "compareDistributions");
  defineKernel<adjustPValues>(exports, "adjustPValues");
  defineKernel<crossTabulate>(exports, "crossTabulate");
  defineKernel<valuesOfGroup>(exports, "valuesOfGroup");
  defineKernel<completePairs>(exports, "completePairs");
}

}  // namespace eigenstat::binding
