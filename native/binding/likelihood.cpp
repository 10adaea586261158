#include "binding/areas.h"
#include "binding/define.h"
#include "binding/design_converters.h"
#include "core/likelihood/multinomial.h"
#include "core/likelihood/newton.h"
#include "core/likelihood/ordinal.h"
#include "core/likelihood/working_design.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<OrdinalLink>{"logit", "probit", "cloglog"};

template <>
struct Converter<ClassRows>
    : ReadMembers<ClassRows, ConstMatrixView, std::optional<ConstVectorView>, std::optional<ConstMatrixView>> {};

template <>
constexpr std::tuple kFields<ClassFacts>{Field{"classes", &ClassFacts::classes},
                                         Field{"observations", &ClassFacts::observations},
                                         Field{"faultyCell", &ClassFacts::faultyCell}};

void defineLikelihood(Napi::Object exports) {
  defineKernel<findWorkingBasis>(exports, "findWorkingBasis");
  defineKernel<solveInformation>(exports, "solveInformation");
  defineKernel<rootOfInformation>(exports, "rootOfInformation");
  defineKernel<codeClasses>(exports, "codeClasses");
  defineKernel<totalCounts>(exports, "totalCounts");
  defineKernel<evaluateMultinomial>(exports, "evaluateMultinomial");
  defineKernel<multinomialProbabilities>(exports, "multinomialProbabilities");
  defineKernel<multinomialResiduals>(exports, "multinomialResiduals");
  defineKernel<evaluateOrdinal>(exports, "evaluateOrdinal");
  defineKernel<ordinalProbabilities>(exports, "ordinalProbabilities");
  defineKernel<ordinalResiduals>(exports, "ordinalResiduals");
}

}  // namespace eigenstat::binding
