#include "binding/areas.h"
#include "binding/define.h"
#include "core/stats/distributions.h"
#include "core/stats/independent_columns.h"
#include "core/stats/least_squares.h"
#include "core/stats/scale.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<Missing>{"skip", "propagate"};
template <>
constexpr std::array kNames<Degenerate>{"nan", "zero", "throw"};
template <>
constexpr std::array kNames<Visibility>{"private", "visible"};
template <>
constexpr std::array kNames<Pivoting>{"norm", "order"};
template <>
constexpr std::array kNames<KeepStrategy>{"project", "reorder"};
template <>
constexpr std::array kNames<LmMethod>{"colpiv-qr", "qr", "llt", "ldlt", "svd", "eigen", "ordered-qr"};

template <>
constexpr std::tuple kFields<FitFacts>{Field{"rank", &FitFacts::rank}, Field{"dfResidual", &FitFacts::dfResidual},
                                       Field{"s", &FitFacts::s}};

void defineStats(Napi::Object exports) {
  defineKernel<logFTail>(exports, "logFTail");
  defineKernel<logChiSquareTail>(exports, "logChiSquareTail");
  defineKernel<normalQuantile>(exports, "normalQuantile");
  defineKernel<criticalT>(exports, "criticalT");
  defineKernel<scale>(exports, "scale");
  defineKernel<independentColumns>(exports, "independentColumns");
  defineKernel<fitLeastSquares>(exports, "fitLeastSquares");
}

}  // namespace eigenstat::binding
