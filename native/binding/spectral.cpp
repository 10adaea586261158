#include "binding/areas.h"
#include "binding/define.h"
#include "core/spectral/eigen.h"
#include "core/spectral/inverse.h"
#include "core/spectral/svd.h"
#include "core/spectral/symmetric_eigen.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<SvdMethod>{"divide-and-conquer", "jacobi"};
template <>
constexpr std::array kNames<InverseMethod>{"lu", "cholesky", "eigen", "pseudo"};

void defineSpectral(Napi::Object exports) {
  defineKernel<svd>(exports, "svd");
  defineKernel<symmetricEigen>(exports, "symmetricEigen");
  defineKernel<eigen>(exports, "eigen");
  defineKernel<unpackEigenvectors>(exports, "unpackEigenvectors");
  defineKernel<invert>(exports, "invert");
}

}  // namespace eigenstat::binding
