#include "binding/areas.h"
#include "binding/array_lists.h"
#include "binding/define.h"
#include "core/sparse/cholesky.h"
#include "core/sparse/iterative.h"
#include "core/sparse/lu.h"
#include "core/sparse/qr.h"

namespace eigenstat::binding {

using namespace core::sparse;

template <>
constexpr std::array kNames<Method>{"conjugateGradient", "biCGSTAB", "leastSquaresConjugateGradient"};
template <>
constexpr std::array kNames<PreconditionerKind>{"none", "diagonal", "incomplete-cholesky", "incomplete-lu"};

template <>
constexpr std::tuple kFields<Convergence>{Field{"iterations", &Convergence::iterations},
                                          Field{"error", &Convergence::error}};

template <>
constexpr std::tuple kFields<IterativeRequest>{
    Field{"isDone", &IterativeRequest::isDone}, Field{"isTransposed", &IterativeRequest::isTransposed},
    Field{"progress", &IterativeRequest::progress}, Field{"iterations", &IterativeRequest::iterations},
    Field{"error", &IterativeRequest::error}};

template <>
struct Converter<IterativeProblem>
    : ReadMembers<IterativeProblem, Method, core::Index, core::Index, double, core::Index> {};

template <>
inline constexpr bool kIsPrivate<Supernodes<Owned>> = true;
template <>
inline constexpr bool kIsPrivate<CholeskyFactors<Owned>> = true;
template <>
inline constexpr bool kIsPrivate<LuAnalysis<Owned>> = true;
template <>
inline constexpr bool kIsPrivate<LuFactors<Owned>> = true;
template <>
inline constexpr bool kIsPrivate<QrFactors<Owned>> = true;

void defineSparseSolvers(Napi::Object exports) {
  defineKernel<analyseCholesky>(exports, "sparseAnalyseCholesky");
  defineKernel<factorCholesky>(exports, "sparseFactorCholesky");
  defineKernel<solveCholesky>(exports, "sparseSolveCholesky");
  defineKernel<analyseLu>(exports, "sparseAnalyseLu");
  defineKernel<factorLu>(exports, "sparseFactorLu");
  defineKernel<solveLu>(exports, "sparseSolveLu");
  defineKernel<analyseQr>(exports, "sparseAnalyseQr");
  defineKernel<factorQr>(exports, "sparseFactorQr");
  defineKernel<solveQr>(exports, "sparseSolveQr");
  defineKernel<solveIteratively>(exports, "sparseIterate");
  defineKernel<startIteration>(exports, "startIteration");
  defineKernel<resumeIteration>(exports, "resumeIteration");
}

}  // namespace eigenstat::binding
