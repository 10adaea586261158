#include "binding/areas.h"
#include "binding/define.h"
#include "binding/design_converters.h"
#include "binding/mixed_converters.h"
#include "core/mixed/linear_model.h"

namespace eigenstat::binding {

using namespace core;
using namespace core::mixed;

template <>
struct Converter<LinearArrays>
    : ReadMembers<LinearArrays, DesignArrays, ConstMatrixView, ConstVectorView, ConstVectorView,
                  std::optional<ConstVectorView>, std::optional<ConstVectorView>, RandomArrays, bool> {};
template <>
struct Converter<LinearResults>
    : ReadMembers<LinearResults, VectorView, VectorView, MatrixView, VectorView, VectorView> {};

template <>
constexpr std::tuple kFields<LinearFacts>{
    Field{"deviance", &LinearFacts::deviance}, Field{"sigma", &LinearFacts::sigma},
    Field{"converged", &LinearFacts::converged}, Field{"iterations", &LinearFacts::iterations}};

void defineMixed(Napi::Object exports) {
  defineKernel<fitLinearMixed>(exports, "fitLinearMixed");
  defineKernel<linearDeviancesAt>(exports, "linearDeviancesAt");
  defineKernel<conditionalVariances>(exports, "conditionalVariances");
  defineKernel<differentiateCovariance>(exports, "differentiateCovariance");
}

}  // namespace eigenstat::binding
