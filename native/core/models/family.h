#pragma once

namespace eigenstat::core {

enum class LinkName { Identity, Log, Logit, Probit, Cloglog, Cauchit, Inverse, Sqrt, InverseSquare };

/// η = link(μ). As in R, the mean is clamped to stay ε away from a bound at which its variance would be 0.
struct Link {
  double (*link)(double mu);
  double (*inverse)(double eta);
  /// dμ / dη
  double (*slope)(double eta);
  bool (*allows)(double eta);
};

/// Beyond ± this logit, the probability is clamped to within ε of 0 or 1, as in R.
inline constexpr double kLargestLogit = 30;

const Link& linkOf(LinkName name);

/// R's quasibinomial and quasipoisson are fitted as Binomial and Poisson. The variance functions of R's `quasi` use
/// different starting values, so they have their own entries.
enum class FamilyName {
  Gaussian,
  Binomial,
  Poisson,
  Gamma,
  InverseGaussian,
  NegativeBinomial,
  QuasiProportion,
  QuasiLinear,
  QuasiSquare,
  QuasiCube
};

/// One row of a fitted model, for its likelihood.
struct Observation {
  double y;
  double mu;
  double weight;
  /// Binomial trials, of which `weight` is a multiple.
  double trials;
  double theta;
};

/// What a likelihood needs of the whole fit.
struct Totals {
  double deviance;
  double weight;
  double rowsWithWeight;
};

/// Only the negative binomial reads `theta`.
struct Family {
  double (*variance)(double mu, double theta);
  /// For a weight of 1.
  double (*deviance)(double y, double mu, double theta);
  double (*start)(double y, double trials);
  bool (*allows)(double mu);
  /// Whether `value`, a response or a mean, lies within `margin` of the boundary of the family's range.
  bool (*isExtreme)(double value, double margin);
  double (*logLikelihood)(const Observation& row, const Totals& totals);
};

const Family& familyOf(FamilyName name);

}  // namespace eigenstat::core
