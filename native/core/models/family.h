#pragma once

namespace eigenstat::core {

enum class LinkName { Identity, Log, Logit, Probit, Cloglog, Cauchit, Inverse, Sqrt, InverseSquare };

/// η = link(μ). As in R, a mean is kept a rounding error away from a bound that would give it no variance.
struct Link {
  double (*link)(double mu);
  double (*inverse)(double eta);
  /// dμ / dη
  double (*slope)(double eta);
  bool (*allows)(double eta);
};

/// Past this, a logit's probability is as near 0 or 1 as it may be.
inline constexpr double kLargestLogit = 30;

const Link& linkOf(LinkName name);

/// R's quasibinomial and quasipoisson are fitted as their namesakes. The variances of its `quasi` start elsewhere, and
/// so have entries of their own.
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
  /// Whether y, or a mean within `margin` of it, lies on the edge of the range.
  bool (*isExtreme)(double value, double margin);
  double (*logLikelihood)(const Observation& row, const Totals& totals);
};

const Family& familyOf(FamilyName name);

}  // namespace eigenstat::core
