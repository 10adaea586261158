#include "binding/areas.h"
#include "binding/define.h"
#include "binding/design_converters.h"
#include "binding/model_converters.h"
#include "core/models/absorbed_measures.h"
#include "core/models/covariance.h"
#include "core/models/generalized_model.h"
#include "core/models/glm_response.h"
#include "core/models/groups.h"
#include "core/models/influence.h"
#include "core/models/linear_model.h"
#include "core/models/link_derivatives.h"
#include "core/models/several_responses.h"
#include "core/models/theta.h"
#include "core/models/triangle_model.h"
#include "core/stats/running_triangle.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<LmMethod>{"colpiv-qr", "qr", "llt", "ldlt", "svd", "eigen", "ordered-qr"};
template <>
constexpr std::array kNames<GlmRowValue>{"deviance", "pearson", "working", "weight"};

template <>
struct Converter<ReducedRows> : ReadMembers<ReducedRows, Index, VectorView, MatrixView, MatrixView> {};
template <>
struct Converter<ReductionMethod> : ReadMembers<ReductionMethod, bool, bool> {};
template <>
struct Converter<Uncertainty> : ReadMembers<Uncertainty, VectorView, MatrixView, VectorView> {};
template <>
struct Converter<LinearRows>
    : ReadMembers<LinearRows, ConstVectorView, std::optional<ConstVectorView>, std::optional<ConstVectorView>> {};
template <>
struct Converter<SeveralResponses>
    : ReadMembers<SeveralResponses, ConstMatrixView, std::optional<ConstVectorView>, std::optional<ConstVectorView>> {};
template <>
struct Converter<LinearMethod> : ReadMembers<LinearMethod, LmMethod, double, bool, bool> {};
template <>
struct Converter<ScoreRows>
    : ReadMembers<ScoreRows, std::optional<ConstVectorView>, std::optional<ConstVectorView>, double, double> {};
template <>
struct Converter<Meat> : ReadMembers<Meat, MatrixView, MatrixView, VectorView> {};
template <>
struct Converter<Entries> : ReadMembers<Entries, ConstIndexView, Index, ConstIndexView, ConstVectorView> {};
template <>
struct Converter<Bread> : ReadMembers<Bread, ConstMatrixView, ConstVectorView> {};
template <>
struct Converter<GlmOutcome> {
  static GlmOutcome read(Arguments& arguments) {
    return {ReadMembers<GlmTotals, double, double, double, double>::read(arguments), arguments.number(),
            arguments.number(), arguments.boolean()};
  }
};

template <>
constexpr std::tuple kFields<FitFacts>{Field{"rank", &FitFacts::rank}, Field{"dfResidual", &FitFacts::dfResidual},
                                       Field{"s", &FitFacts::s}};
template <>
constexpr std::tuple kFields<LinearModelFacts>{Field{"rank", &LinearModelFacts::rank},
                                               Field{"dfResidual", &LinearModelFacts::dfResidual},
                                               Field{"s", &LinearModelFacts::s},
                                               Field{"residualLength", &LinearModelFacts::residualLength},
                                               Field{"fittedLength", &LinearModelFacts::fittedLength},
                                               Field{"centredLength", &LinearModelFacts::centredLength},
                                               Field{"condition", &LinearModelFacts::condition}};
template <>
constexpr std::tuple kFields<GlmTotals>{
    Field{"weight", &GlmTotals::weight}, Field{"weightedResponse", &GlmTotals::weightedResponse},
    Field{"observations", &GlmTotals::observations}, Field{"repeated", &GlmTotals::repeated}};
template <>
constexpr std::tuple kFields<GlmSums>{
    Field{"extremes", &GlmSums::extremes}, Field{"separatedRows", &GlmSums::separatedRows},
    Field{"pearson", &GlmSums::pearson}, Field{"logLikelihood", &GlmSums::logLikelihood},
    Field{"nullDeviance", &GlmSums::nullDeviance}};
template <>
constexpr std::tuple kFields<ThetaSums>{Field{"score", &ThetaSums::score},
                                        Field{"information", &ThetaSums::information},
                                        Field{"spread", &ThetaSums::spread}};
template <>
constexpr std::tuple kFields<ResponseFacts>{
    Field{"faultyRow", &ResponseFacts::faultyRow}, Field{"fault", &ResponseFacts::fault},
    Field{"hasFractions", &ResponseFacts::hasFractions}, Field{"hasWeight", &ResponseFacts::hasWeight}};

void defineModels(Napi::Object exports) {
  defineKernel<fitLeastSquares>(exports, "fitLeastSquares");
  defineKernel<reduceDistinctColumns>(exports, "reduceDistinctColumns");
  defineKernel<linearResiduals>(exports, "linearResiduals");
  defineKernel<fitLinearModel>(exports, "fitLinearModel");
  defineKernel<reduceResponses>(exports, "reduceResponses");
  defineKernel<sequentialGains>(exports, "sequentialGains");
  defineKernel<foldRows>(exports, "foldRows");
  defineKernel<fitTriangle>(exports, "fitTriangle");
  defineKernel<reduceRows>(exports, "reduceRows");
  defineKernel<mergeReductions>(exports, "mergeReductions");
  defineKernel<solveReduction>(exports, "solveReduction");
  defineKernel<readGlmResponse>(exports, "readGlmResponse");
  defineKernel<evaluateGlm>(exports, "evaluateGlm");
  defineKernel<totalGlmRows>(exports, "totalGlmRows");
  defineKernel<summariseGlm>(exports, "summariseGlm");
  defineKernel<glmRowValues>(exports, "glmRowValues");
  defineKernel<sumForTheta>(exports, "sumForTheta");
  defineKernel<isNested>(exports, "isNested");
  defineKernel<saturatedPoissonLikelihood>(exports, "saturatedPoissonLikelihood");
  defineKernel<invertLink>(exports, "invertLink");
  defineKernel<linkDerivatives>(exports, "linkDerivatives");
  defineKernel<rowLengths>(exports, "rowLengths");
  defineKernel<codeGroups>(exports, "codeGroups");
  defineKernel<crossGroups>(exports, "crossGroups");
  defineKernel<markGroups>(exports, "markGroups");
  defineKernel<sumScores>(exports, "sumScores");
  defineKernel<sumWindows>(exports, "sumWindows");
  defineKernel<mergeEntries>(exports, "mergeEntries");
  defineKernel<addToMeat>(exports, "addToMeat");
  defineKernel<expandCovariance>(exports, "expandCovariance");
  defineKernel<addPairs>(exports, "addPairs");
  defineKernel<coefficientErrors>(exports, "coefficientErrors");
  defineKernel<rowErrors>(exports, "rowErrors");
  defineKernel<waldStatistic>(exports, "waldStatistic");
  defineKernel<fiveQuantiles>(exports, "fiveQuantiles");
}

}  // namespace eigenstat::binding
