#include "binding/areas.h"
#include "binding/define.h"
#include "core/frame/fill.h"
#include "core/frame/missing.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<Write>{"set", "multiply"};
template <>
constexpr std::array kNames<Contrasts>{"none", "treatment", "sum", "helmert", "poly"};

void defineFrame(Napi::Object exports) {
  defineKernel<markMissing>(exports, "markMissing");
  defineKernel<startDesign>(exports, "startDesign");
  defineKernel<fillNumbers>(exports, "fillNumbers");
  defineKernel<fillLevels>(exports, "fillLevels");
}

}  // namespace eigenstat::binding
