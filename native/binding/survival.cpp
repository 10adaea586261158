#include "binding/areas.h"
#include "binding/define.h"
#include "core/survival/order.h"

namespace eigenstat::binding {

using namespace core;

void defineSurvival(Napi::Object exports) { defineKernel<sortByTime>(exports, "sortByTime"); }

}  // namespace eigenstat::binding
