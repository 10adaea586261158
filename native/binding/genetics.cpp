#include "binding/areas.h"
#include "binding/define.h"
#include "binding/model_converters.h"
#include "core/genetics/calls.h"
#include "core/genetics/fields.h"
#include "core/genetics/linear_scan.h"
#include "core/genetics/lines.h"
#include "core/genetics/logistic_scan.h"
#include "core/genetics/relationship.h"

namespace eigenstat::binding {

using namespace core;
using namespace core::genetics;

template <>
struct Converter<PackedBlock> : ReadMembers<PackedBlock, Bytes, Index> {};
template <>
struct Converter<NullModel>
    : ReadMembers<NullModel, std::optional<ConstIndexView>, ConstMatrixView, ConstMatrixView, bool> {};
template <>
struct Converter<ScanResults>
    : ReadMembers<ScanResults, IndexView, VectorView, VectorView, VectorView, VectorView, VectorView> {};
template <>
constexpr std::tuple kFields<SplitLines>{Field{"rows", &SplitLines::rows}, Field{"lineEnds", &SplitLines::lineEnds}};

void defineGenetics(Napi::Object exports) {
  defineKernel<unpackCalls>(exports, "unpackCalls");
  defineKernel<packCalls>(exports, "packCalls");
  defineKernel<countAlleles>(exports, "countAlleles");
  defineKernel<addRelationship>(exports, "addRelationship");
  defineKernel<finishRelationship>(exports, "finishRelationship");
  defineKernel<addRelationshipTimes>(exports, "addRelationshipTimes");
  defineKernel<projectOutCovariates>(exports, "projectOutCovariates");
  defineKernel<scanLinear>(exports, "scanLinear");
  defineKernel<scanLogistic>(exports, "scanLogistic");
  defineKernel<splitFields>(exports, "splitFields");
  defineKernel<readPlainIntegers>(exports, "readPlainIntegers");
  defineKernel<formatLines>(exports, "formatLines");
}

}  // namespace eigenstat::binding
