#include "binding/areas.h"
#include "binding/define.h"
#include "binding/design_converters.h"
#include "core/design/column_sums.h"
#include "core/design/expand.h"
#include "core/design/product.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::tuple kFields<DesignFault>{Field{"column", &DesignFault::column}, Field{"row", &DesignFault::row},
                                          Field{"value", &DesignFault::value}};

void defineDesign(Napi::Object exports) {
  defineKernel<expandDesign>(exports, "expandDesign");
  defineKernel<linearPredictor>(exports, "linearPredictor");
  defineKernel<findDesignFault>(exports, "findDesignFault");
  defineKernel<sumDesignRows>(exports, "sumDesignRows");
}

}  // namespace eigenstat::binding
