#include "binding/areas.h"
#include "binding/array_lists.h"
#include "binding/define.h"
#include "binding/design_converters.h"
#include "core/penalized/elastic_net.h"

namespace eigenstat::binding {

using namespace core;
using namespace core::penalized;

template <>
constexpr std::array kNames<NetFamily>{"gaussian", "binomial", "poisson"};
template <>
constexpr std::array kNames<Measure>{"deviance", "mse", "mae", "class", "auc"};

using OptionalVector = std::optional<ConstVectorView>;

template <>
struct Converter<NetSettings>
    : ReadMembers<NetSettings, ConstVectorView, OptionalVector, OptionalVector, NetFamily, double, OptionalVector, bool,
                  bool, OptionalVector, Index, double, std::optional<double>, Index, std::optional<ConstIndexView>,
                  Index, bool, Measure> {};

void definePenalized(Napi::Object exports) {
  defineKernel<elasticNetOfDesign>(exports, "elasticNetOfDesign");
  defineKernel<elasticNetOfSparse>(exports, "elasticNetOfSparse");
}

}  // namespace eigenstat::binding
