#pragma once

#include "binding/converters.h"
#include "core/models/glm_rows.h"

namespace eigenstat::binding {

template <>
inline constexpr std::array kNames<core::LinkName>{"identity", "log",     "logit", "probit", "cloglog",
                                                   "cauchit",  "inverse", "sqrt",  "1/mu^2"};
template <>
inline constexpr std::array kNames<core::FamilyName>{
    "gaussian",          "binomial", "poisson", "Gamma", "inverse.gaussian",
    "negative.binomial", "mu(1-mu)", "mu",      "mu^2",  "mu^3"};

template <>
struct Converter<core::GlmRows>
    : ReadMembers<core::GlmRows, core::FamilyName, core::LinkName, core::ConstVectorView,
                  std::optional<core::ConstVectorView>, std::optional<core::ConstVectorView>,
                  std::optional<core::ConstVectorView>, double> {};

}  // namespace eigenstat::binding
