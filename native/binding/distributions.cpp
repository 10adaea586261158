#include "binding/areas.h"
#include "binding/define.h"
#include "core/distributions/evaluate.h"
#include "core/distributions/random.h"

namespace eigenstat::binding {

using namespace core::distributions;

template <>
constexpr std::array kNames<Family>{
    "norm",  "lnorm", "t",     "gamma", "f",      "beta",  "exp",          "weibull",
    "logis", "unif",  "binom", "pois",  "nbinom", "hyper", "noncentral t", "noncentral chisq",
    "tukey"};
template <>
constexpr std::array kNames<Function>{"d", "p", "q"};
template <>
constexpr std::array kNames<Variate>{"unif", "norm", "gamma", "beta", "t", "binom", "pois"};

template <>
struct Converter<Request> : ReadMembers<Request, Family, double, double, double, Function, bool, bool> {};

void defineDistributions(Napi::Object exports) {
  defineKernel<evaluateOne>(exports, "distributionAt");
  defineKernel<evaluateMany>(exports, "distributionOver");
  defineKernel<seedGenerator>(exports, "seedGenerator");
  defineKernel<drawVariates>(exports, "drawVariates");
  defineKernel<drawSample>(exports, "drawSample");
}

}  // namespace eigenstat::binding
