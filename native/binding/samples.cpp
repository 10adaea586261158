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
constexpr std::tuple kFields<Ties>{Field{"pairs", &Ties::pairs}, Field{"triples", &Ties::triples}};
template <>
constexpr std::tuple kFields<Concordance>{Field{"score", &Concordance::score}, Field{"xPairs", &Concordance::xPairs},
                                          Field{"xTriples", &Concordance::xTriples},
                                          Field{"yPairs", &Concordance::yPairs},
                                          Field{"yTriples", &Concordance::yTriples}};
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
