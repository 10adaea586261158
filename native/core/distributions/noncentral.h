#pragma once

#include "core/distributions/quadrature.h"

// Either tail is a sum or an integral of positive terms, so that neither is found by subtracting from 1.
namespace eigenstat::core::distributions {

/// (Z + ncp) / √(χ² / df)
class NoncentralT {
 public:
  NoncentralT(double df, double ncp) : df_(df), ncp_(ncp), scale_(df) {}

  Tail tail(double t) const;

 private:
  Scaled lowerTail(double t, double ncp) const;

  double df_, ncp_;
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
