#include "core/models/link_derivatives.h"

#include <cmath>

#include "core/models/row_sums.h"

namespace eigenstat::core {

double linkCurvature(LinkName link, double eta, double mean, double slope) {
  switch (link) {
    case LinkName::Identity:
      return 0;
    case LinkName::Log:
      return slope;
    case LinkName::Logit:
      return slope * (1 - 2 * mean);
    case LinkName::Probit:
      return -slope * eta;
    case LinkName::Cloglog:
      // For larger η the slope is clamped to ε, so cap the multiplier to avoid magnifying it.
      return -slope * std::expm1(std::min(eta, 4.0));
    case LinkName::Cauchit:
      return -2 * slope * eta / (1 + eta * eta);
    case LinkName::Inverse:
      return -2 * slope / eta;
    case LinkName::Sqrt:
      return 2;
    case LinkName::InverseSquare:
      return -1.5 * slope / eta;
  }
  return 0;
}

double linkDerivatives(LinkName name, ConstVectorView eta, VectorView slopes, std::optional<VectorView> curvatures,
                       const Context& context) {
  expectSize(slopes, eta.size);
  if (curvatures) expectSize(*curvatures, eta.size);
  const Link& link = linkOf(name);
  return sumOverRows<1>(eta.size, context, [&](Index i, auto& sums) {
    const double mean = link.inverse(eta[i]);
    slopes[i] = link.slope(eta[i]);
    if (curvatures) (*curvatures)[i] = linkCurvature(name, eta[i], mean, slopes[i]);
    sums[0] += mean;
  })[0];
}

}  // namespace eigenstat::core
