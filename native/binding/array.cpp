#include "binding/areas.h"
#include "binding/array_names.h"
#include "binding/define.h"
#include "core/array/elementwise.h"
#include "core/array/rearrange.h"
#include "core/array/reductions.h"
#include "core/array/triangle_views.h"
#include "core/array/vector_algebra.h"
#include "core/array/visitors.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<UnaryOperation>{"abs", "square", "sqrt", "inverse", "exp", "log", "sin", "cos", "rsqrt"};
template <>
constexpr std::array kNames<BinaryOperation>{"add", "sub", "mul", "div", "pow", "min", "max", "gt",
                                             "ge",  "lt",  "le",  "eq",  "ne",  "and", "or"};
template <>
constexpr std::array kNames<TriangleForm>{"stored", "unit", "zero", "symmetric"};

template <>
struct Converter<TriangleView> : ReadMembers<TriangleView, ConstMatrixView, Triangle, TriangleForm> {};

namespace {

/// Maps the pages of a new matrix that several calls fill in blocks. Reading the argument does all the work.
void prepareOutput(VectorView) {}

}  // namespace

void defineArray(Napi::Object exports) {
  defineKernel<prepareOutput>(exports, "prepareOutput");
  defineKernel<transformCells>(exports, "transformCells");
  defineKernel<combineCells>(exports, "combineCells");
  defineKernel<selectCells>(exports, "selectCells");
  defineKernel<assignCells>(exports, "assignCells");
  defineKernel<gatherCells>(exports, "gatherCells");
  defineKernel<scatterCells>(exports, "scatterCells");
  defineKernel<replicate>(exports, "replicate");
  defineKernel<reduceAll>(exports, "reduceAll");
  defineKernel<reduceColumns>(exports, "reduceColumns");
  defineKernel<lpNorm>(exports, "lpNorm");
  defineKernel<findExtreme>(exports, "findExtreme");
  defineKernel<findColumnExtremes>(exports, "findColumnExtremes");
  defineKernel<dotProduct>(exports, "dotProduct");
  defineKernel<crossProduct>(exports, "crossProduct");
  defineKernel<linSpaced>(exports, "linSpaced");
  defineKernel<expandTriangle>(exports, "expandTriangle");
  defineKernel<multiplyTriangle>(exports, "multiplyTriangle");
  defineKernel<solveTriangle>(exports, "solveTriangle");
  defineKernel<updateTriangle>(exports, "updateTriangle");
}

}  // namespace eigenstat::binding
