#include "binding/areas.h"
#include "binding/define.h"
#include "core/stats/independent_columns.h"
#include "core/stats/scale.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<Missing>{"skip", "propagate"};
template <>
constexpr std::array kNames<Degenerate>{"nan", "zero", "throw"};
template <>
constexpr std::array kNames<Visibility>{"private", "visible"};
template <>
constexpr std::array kNames<Pivoting>{"norm", "order"};
template <>
constexpr std::array kNames<KeepStrategy>{"project", "reorder"};

void defineStats(Napi::Object exports) {
  defineKernel<scale>(exports, "scale");
  defineKernel<independentColumns>(exports, "independentColumns");
}

}  // namespace eigenstat::binding
