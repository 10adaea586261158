#include "binding/areas.h"
#include "binding/define.h"
#include "core/dense/cholesky.h"
#include "core/dense/condition.h"
#include "core/dense/copy.h"
#include "core/dense/householder.h"
#include "core/dense/input.h"
#include "core/dense/ldlt.h"
#include "core/dense/lu.h"
#include "core/dense/product.h"
#include "core/dense/qr_entry.h"
#include "core/dense/random.h"
#include "core/dense/triangular.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<Diagonal>{"stored", "unit"};
template <>
constexpr std::array kNames<Distribution>{"normal", "uniform"};

template <>
constexpr std::tuple kFields<CholeskyFacts>{Field{"oneNorm", &CholeskyFacts::oneNorm},
                                            Field{"scaledOneNorm", &CholeskyFacts::scaledOneNorm}};
template <>
constexpr std::tuple kFields<LuFacts>{Field{"determinant", &LuFacts::determinant}, Field{"rcond", &LuFacts::rcond}};
template <>
constexpr std::tuple kFields<Determinant>{Field{"value", &Determinant::value},
                                          Field{"logModulus", &Determinant::logModulus},
                                          Field{"sign", &Determinant::sign}};

void defineDense(Napi::Object exports) {
  defineKernel<copy>(exports, "copy");
  defineKernel<keepTriangle>(exports, "keepTriangle");
  defineKernel<scatterRows>(exports, "scatterRows");
  defineKernel<loadRightHandSide>(exports, "loadRightHandSide");
  defineKernel<fillRandom>(exports, "fillRandom");
  defineKernel<multiply>(exports, "multiply");
  defineKernel<multiplyByOwnTranspose>(exports, "multiplyByOwnTranspose");
  defineKernel<multiplyWeighted>(exports, "multiplyWeighted");
  defineKernel<solveTriangular>(exports, "solveTriangular");
  defineKernel<cholesky>(exports, "cholesky");
  defineKernel<choleskySolve>(exports, "choleskySolve");
  defineKernel<choleskyInverse>(exports, "choleskyInverse");
  defineKernel<choleskyRcond>(exports, "choleskyRcond");
  defineKernel<ldlt>(exports, "ldlt");
  defineKernel<ldltSolve>(exports, "ldltSolve");
  defineKernel<lu>(exports, "lu");
  defineKernel<luSolve>(exports, "luSolve");
  defineKernel<luInverse>(exports, "luInverse");
  defineKernel<solve>(exports, "solve");
  defineKernel<determinant>(exports, "determinant");
  defineKernel<householderQr>(exports, "householderQr");
  defineKernel<scaledTriangleRcond>(exports, "scaledTriangleRcond");
  defineKernel<pivotedQr>(exports, "pivotedQr");
  defineKernel<orderedQr>(exports, "orderedQr");
  defineKernel<completeOrthogonal>(exports, "completeOrthogonal");
  defineKernel<applyQ>(exports, "applyQ");
  defineKernel<formQ>(exports, "formQ");
}

}  // namespace eigenstat::binding
