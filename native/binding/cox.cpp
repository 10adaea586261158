#include "binding/areas.h"
#include "binding/define.h"
#include "binding/design_converters.h"
#include "core/survival/concordance.h"
#include "core/survival/cox_baseline.h"
#include "core/survival/cox_basis.h"
#include "core/survival/cox_likelihood.h"

namespace eigenstat::binding {

using namespace core;
using OptionalVector = std::optional<ConstVectorView>;

template <>
constexpr std::array kNames<TieMethod>{"efron", "breslow"};

template <>
struct Converter<CoxRows> : ReadMembers<CoxRows, ConstIndexView, ConstMatrixView, ConstMatrixView, ConstIndexView> {};

template <>
struct Converter<CoxTimes> : ReadMembers<CoxTimes, ConstIndexView, ConstVectorView, ConstVectorView, OptionalVector,
                                         OptionalVector, std::optional<ConstIndexView>> {};

template <>
struct Converter<RiskSets> : ReadMembers<RiskSets, TieMethod, ConstVectorView, OptionalVector, ConstIndexView,
                                         ConstIndexView, ConstIndexView, ConstIndexView, ConstIndexView> {};

template <>
constexpr std::tuple kFields<CoxShape>{Field{"densePlaces", &CoxShape::densePlaces}, Field{"places", &CoxShape::places},
                                       Field{"slots", &CoxShape::slots}};

template <>
constexpr std::tuple kFields<RiskSetCounts>{Field{"events", &RiskSetCounts::events},
                                            Field{"times", &RiskSetCounts::times},
                                            Field{"links", &RiskSetCounts::links}};

template <>
constexpr std::tuple kFields<Concordance>{Field{"value", &Concordance::value},
                                          Field{"stdError", &Concordance::stdError}};

void defineCox(Napi::Object exports) {
  defineKernel<coxShape>(exports, "coxShape");
  defineKernel<gatherCoxRows>(exports, "gatherCoxRows");
  defineKernel<informationShares>(exports, "informationShares");
  defineKernel<whitenCoxRows>(exports, "whitenCoxRows");
  defineKernel<findRiskSets>(exports, "findRiskSets");
  defineKernel<evaluateCox>(exports, "evaluateCox");
  defineKernel<coxScores>(exports, "coxScores");
  defineKernel<centreCoxPredictor>(exports, "centreCoxPredictor");
  defineKernel<coxBaseline>(exports, "coxBaseline");
  defineKernel<coxSurvival>(exports, "coxSurvival");
  defineKernel<concordance>(exports, "concordance");
}

}  // namespace eigenstat::binding
