#pragma once

#include <optional>

#include "core/distributions/gamma.h"
#include "core/distributions/incomplete_beta.h"

// The continuous distributions that are computed from the incomplete beta function.
namespace eigenstat::core::distributions {

class Beta {
 public:
  Beta(double a, double b) : a_(a), b_(b), ratio_(isProper() ? a : 1, isProper() ? b : 1) {}

  Scaled density(double x) const;
  Tail tail(double x) const;
  double quantile(Probability p) const;

 private:
  /// Otherwise the mass is at one point, or with two shapes of 0, half at each end.
  bool isProper() const { return std::min(a_, b_) > 0 && std::max(a_, b_) < kInfinity; }
  bool isSplit() const { return a_ == 0 && b_ == 0; }
  double atom() const { return a_ == b_ ? 0.5 : a_ < b_ ? 0 : 1; }

  double a_, b_;
  IncompleteBeta ratio_;
};

class FisherF {
 public:
  FisherF(double df1, double df2);

  Scaled density(double x) const;
  Tail tail(double x) const;
  double quantile(Probability p) const;

 private:
  Proportion proportion(double x) const;

  double df1_, df2_;
  /// With finite degrees of freedom.
  std::optional<IncompleteBeta> ratio_;
  /// With an infinite df2, the distribution of F, and with an infinite df1, of 1 / F. With both, F is 1.
  std::optional<Gamma> limit_;
};

class StudentT {
 public:
  explicit StudentT(double df) : df_(df), ratio_(0.5, df < kInfinity ? df / 2 : 1) {}

  Scaled density(double t) const;
  Tail tail(double t) const;
  double quantile(Probability p) const;

  /// t² / (df + t²), which is Beta(½, df / 2). These two need a finite df, and a finite t that is not 0.
  Proportion proportion(double t) const;
  Evaluation atSquare(double t) const;

 private:
  Tail absoluteTail(double t) const;

  double df_;
  IncompleteBeta ratio_;
};

/// log P(|T| > |t|), for degrees of freedom that change with each value. NaN where there are none.
double logTwoTails(double t, double df);

}  // namespace eigenstat::core::distributions
