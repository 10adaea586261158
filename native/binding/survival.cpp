#include "binding/areas.h"
#include "binding/define.h"
#include "core/survival/curve_bands.h"
#include "core/survival/kaplan_meier.h"
#include "core/survival/log_rank.h"
#include "core/survival/order.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<BandScale>{"log", "log-log", "plain", "logit", "arcsin"};

template <>
constexpr std::tuple kFields<LogRank>{Field{"statistic", &LogRank::statistic}, Field{"df", &LogRank::df}};

void defineSurvival(Napi::Object exports) {
  defineKernel<sortByTime>(exports, "sortByTime");
  defineKernel<countCurvePoints>(exports, "countCurvePoints");
  defineKernel<kaplanMeier>(exports, "kaplanMeier");
  defineKernel<curveBands>(exports, "curveBands");
  defineKernel<summariseCurves>(exports, "summariseCurves");
  defineKernel<logRank>(exports, "logRank");
}

}  // namespace eigenstat::binding
