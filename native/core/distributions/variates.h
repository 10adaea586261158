#pragma once

#include "core/distributions/twister.h"

// Samplers, for finite parameters inside their ranges.
namespace eigenstat::core::distributions {

/// Marsaglia and Tsang (2000), with a scale of 1. A small shape gives values far below the smallest double.
class GammaSampler {
 public:
  explicit GammaSampler(double shape);
  Scaled operator()(Twister& twister) const;

 private:
  double shape_, centre_, spread_;
};

class BetaSampler {
 public:
  BetaSampler(double a, double b) : first_(a), second_(b), mean_(a / (a + b)) {}
  double operator()(Twister& twister) const;

 private:
  GammaSampler first_, second_;
  double mean_;
};

/// The envelope ("hat") of Hörmann's transformed rejection (1993), which is used for counts with a mean of at least 10.
struct CountHat {
  double a, b, centre;
  /// Below this share of the hat's height, a central point needs no test.
  double squeeze;
  double logHeight;
};

class PoissonSampler {
 public:
  explicit PoissonSampler(double mean);
  double operator()(Twister& twister) const;

 private:
  double mean_;
  double atZero_;
  CountHat hat_{};
};

class BinomialSampler {
 public:
  BinomialSampler(double size, double prob);
  double operator()(Twister& twister) const;

 private:
  double size_;
  /// The rarer of the two outcomes is counted.
  bool countsFailures_;
  double p_;
  double atZero_;
  CountHat hat_{};
};

}  // namespace eigenstat::core::distributions
