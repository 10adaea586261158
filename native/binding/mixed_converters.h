#pragma once

#include "binding/converters.h"
#include "core/mixed/random_effects.h"

namespace eigenstat::binding {

template <>
struct Converter<core::mixed::RandomArrays>
    : ReadMembers<core::mixed::RandomArrays, core::ConstIndexView, core::ConstIndexView, core::ConstMatrixView> {};

}  // namespace eigenstat::binding
