#pragma once

#include "core/distributions/beta.h"
#include "core/distributions/quadrature.h"

// A small tail is a sum or an integral of positive terms, and is never found by subtracting from 1.
namespace eigenstat::core::distributions {

/// (Z + ncp) / √(χ² / df)
class NoncentralT {
 public:
  NoncentralT(double df, double ncp) : df_(df), ncp_(ncp), central_(df), scale_(df) {}

  Tail tail(double t) const;

 private:
  /// For t > 0. It is far quicker than the integral, and gives nothing where it would lose digits.
  std::optional<Tail> bySeries(double t, double ncp) const;
  Scaled lowerTail(double t, double ncp) const;

  double df_, ncp_;
  StudentT central_;
  LogScaleDensity scale_;
};

/// χ² with df + 2J degrees of freedom, where J is Poisson with mean ncp / 2. Both are finite, and ncp is above 0.
class NoncentralChiSquare {
 public:
  NoncentralChiSquare(double df, double ncp) : shape_(df / 2), mean_(ncp / 2) {}

  Tail tail(double x) const;

 private:
  Scaled side(double x, bool lower) const;
  Scaled sumDownwards(double x, double peak) const;
  Scaled sumUpwards(double x, double peak) const;

  double shape_, mean_;
};

}  // namespace eigenstat::core::distributions
