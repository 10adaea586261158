#include "binding/areas.h"
#include "binding/array_lists.h"
#include "binding/define.h"
#include "core/spectral/block_lanczos.h"
#include "core/spectral/next_block.h"
#include "core/truncated/chebyshev.h"
#include "core/truncated/dense_operator.h"
#include "core/truncated/sparse_operator.h"
#include "core/truncated/standardise.h"

namespace eigenstat::binding {

using namespace core;
using namespace core::truncated;

template <>
constexpr std::array kNames<Which>{"LM", "LA", "SA"};

template <>
struct Converter<LanczosState> : ReadMembers<LanczosState, Index, Index, Index> {};
template <>
struct Converter<LanczosGoal> : ReadMembers<LanczosGoal, Which, double, double> {};
template <>
struct Converter<Chebyshev> : ReadMembers<Chebyshev, Index, double, double> {};

template <>
constexpr std::tuple kFields<LanczosProgress>{
    Field{"size", &LanczosProgress::size},           Field{"width", &LanczosProgress::width},
    Field{"coupled", &LanczosProgress::coupled},     Field{"error", &LanczosProgress::error},
    Field{"asymmetry", &LanczosProgress::asymmetry}, Field{"lowest", &LanczosProgress::lowest},
    Field{"highest", &LanczosProgress::highest}};
template <>
constexpr std::tuple kFields<SparseFacts>{Field{"isMirrored", &SparseFacts::isMirrored},
                                          Field{"lowest", &SparseFacts::lowest},
                                          Field{"highest", &SparseFacts::highest}};

namespace {

/// The indices are declared as outputs so that an async job does not copy them for every product. The kernel checks
/// each index as it uses it.
void timesInPlace(Index rows, Index cols, IndexView starts, IndexView indices, ConstVectorView values, Chebyshev p,
                  ConstMatrixView x, MatrixView y, VectorView scratch, const Context& context) {
  sparseTransposedTimes({rows, cols, starts, indices, values}, p, x, y, scratch, context);
}

}  // namespace

void defineTruncated(Napi::Object exports) {
  defineKernel<startLanczos>(exports, "startLanczos");
  defineKernel<advanceLanczos>(exports, "advanceLanczos");
  defineKernel<orthonormaliseFrom>(exports, "orthonormaliseFrom");
  defineKernel<recombine>(exports, "recombine");
  defineKernel<fixSigns>(exports, "fixSigns");
  defineKernel<chebyshevStep>(exports, "chebyshevStep");
  defineKernel<measureDenseColumns>(exports, "measureDenseColumns");
  defineKernel<measureSparseColumns>(exports, "measureSparseColumns");
  defineKernel<weighColumns>(exports, "weighColumns");
  defineKernel<standardiseSparse>(exports, "standardiseSparse");
  defineKernel<centreBlock>(exports, "centreBlock");
  defineKernel<weighRows>(exports, "weighRows");
  defineKernel<tallTimes>(exports, "tallTimes");
  defineKernel<tallNormalTimes>(exports, "tallNormalTimes");
  defineKernel<tallGram>(exports, "tallGram");
  defineKernel<inspectDense>(exports, "inspectDense");
  defineKernel<inspectSparse>(exports, "inspectSparse");
  defineKernel<symmetriseSparse>(exports, "symmetriseSparse");
  defineKernel<timesInPlace>(exports, "sparseTransposedTimes");
}

}  // namespace eigenstat::binding
