#include "binding/areas.h"
#include "binding/define.h"
#include "binding/design_converters.h"
#include "binding/mixed_converters.h"
#include "binding/model_converters.h"
#include "core/mixed/generalized.h"

namespace eigenstat::binding {

using namespace core;
using namespace core::mixed;

template <>
struct Converter<GeneralizedArrays>
    : ReadMembers<GeneralizedArrays, DesignArrays, ConstMatrixView, RandomArrays, GlmRows, bool> {};
template <>
struct Converter<GeneralizedOutputs>
    : ReadMembers<GeneralizedOutputs, VectorView, VectorView, MatrixView, VectorView, VectorView, IndexView> {};

template <>
constexpr std::tuple kFields<GeneralizedFacts>{
    Field{"isFeasible", &GeneralizedFacts::isFeasible}, Field{"converged", &GeneralizedFacts::converged},
    Field{"iterations", &GeneralizedFacts::iterations}, Field{"penalty", &GeneralizedFacts::penalty},
    Field{"residualDeviance", &GeneralizedFacts::residualDeviance}};

void defineGeneralizedMixed(Napi::Object exports) {
  defineKernel<fitGeneralizedMixed>(exports, "fitGeneralizedMixed");
  defineKernel<generalizedDeviancesAt>(exports, "generalizedDeviancesAt");
}

}  // namespace eigenstat::binding
