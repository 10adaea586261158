#include "core/distributions/beta.h"

#include "core/distributions/elementary.h"
#include "core/distributions/inversion.h"
#include "core/distributions/t_expansion.h"

namespace eigenstat::core::distributions {

Scaled Beta::density(double x) const {
  if (x < 0 || x > 1) return kZero;
  if (!isProper()) return (isSplit() ? x == 0 || x == 1 : x == atom()) ? kUnbounded : kZero;
  if (x == 0 || x == 1) {
    const double near = x == 0 ? a_ : b_;
    return near == 1 ? Scaled{0, x == 0 ? b_ : a_} : near < 1 ? kUnbounded : kZero;
  }
  const Proportion point = Proportion::of(x);
  // The kernel's exponents are one higher than the density's. Dividing would lose digits near 0 or 1 for small shapes.
  if (std::min(a_, b_) < 2) return {(a_ - 1) * point.logX + (b_ - 1) * point.logY - ratio_.logComplete()};
  const Scaled kernel = ratio_.kernel(point);
  return {kernel.logScale - point.logX - point.logY, kernel.factor};
}

Tail Beta::tail(double x) const {
  if (x < 0 || x >= 1) return outside(x < 0);
  if (!isProper()) return isSplit() ? Tail{true, {0, 0.5}} : outside(x < atom());
  return x == 0 ? outside(true) : ratio_.at(Proportion::of(x)).tail;
}

double Beta::quantile(Probability p) const {
  if (p.isAtEnd()) return p.end(0, 1);
  if (isSplit() && p.value(true) != 0.5) return p.isBelowMedian() ? 0 : 1;
  if (!isProper()) return atom();
  const double odds = invert(p, ratio_.guessOdds(p), [&](double at) {
    return ratio_.at(Proportion::ofOdds(at, [&] { return std::log(at); }));
  });
  return odds <= 1 ? odds / (1 + odds) : 1 - 1 / (1 + odds);
}

FisherF::FisherF(double df1, double df2) : df1_(df1), df2_(df2) {
  const double least = std::min(df1, df2);
  if (std::max(df1, df2) < kInfinity) {
    ratio_.emplace(df1 / 2, df2 / 2);
  } else if (least < kInfinity) {
    limit_.emplace(least / 2, 2 / least);
  }
}

Proportion FisherF::proportion(double x) const {
  const double ratio = df1_ / df2_;
  return Proportion::ofOdds(isNormal(ratio) ? x * ratio : kNaN, [&] { return std::log(x) + logQuotient(df1_, df2_); });
}

Scaled FisherF::density(double x) const {
  if (x < 0 || x == kInfinity) return kZero;
  if (x == 0) return df1_ == 2 ? Scaled{} : df1_ < 2 ? kUnbounded : kZero;
  if (!ratio_ && !limit_) return x == 1 ? kUnbounded : kZero;
  if (limit_ && df1_ < df2_) return limit_->density(x);
  const Scaled kernel = ratio_ ? ratio_->kernel(proportion(x)) : limit_->density(1 / x);
  return {kernel.logScale - (ratio_ ? 1 : 2) * std::log(x), kernel.factor};
}

Tail FisherF::tail(double x) const {
  if (x <= 0 || x == kInfinity) return outside(x <= 0);
  if (ratio_) return ratio_->at(proportion(x)).tail;
  if (limit_) return df1_ < df2_ ? limit_->tail(x) : limit_->tail(1 / x).mirrored();
  return x == 1 ? Tail{true, {0, 0.5}} : outside(x < 1);
}

double FisherF::quantile(Probability p) const {
  if (p.isAtEnd()) return p.end(0, kInfinity);
  if (limit_) return df1_ < df2_ ? limit_->quantile(p) : 1 / limit_->quantile(p.mirrored());
  if (!ratio_) return 1;
  return invert(p, ratio_->guessOdds(p) * (df2_ / df1_), [&](double x) { return ratio_->at(proportion(x)); });
}

Scaled StudentT::density(double t) const {
  if (df_ == kInfinity) return Normal{0, 1}.density(t);
  const double odds = t / df_ * t;
  const double logY = odds < kInfinity ? -std::log1p(odds) : std::log(df_) - 2 * std::log(std::abs(t));
  return {(df_ + 1) / 2 * logY - ratio_.logComplete(), 1 / std::sqrt(df_)};
}

Tail StudentT::absoluteTail(double t) const {
  const std::optional<Tail> expanded = expandedAbsoluteT(t, df_);
  return expanded ? *expanded : atSquare(t).tail;
}

Tail StudentT::tail(double t) const {
  const Tail absolute = absoluteTail(t);
  return {t < 0, (absolute.isLower ? Scaled{0, absolute.value(false)} : absolute.size).times(0.5)};
}

Evaluation StudentT::atSquare(double t) const { return ratio_.at(proportion(t)); }

Proportion StudentT::proportion(double t) const {
  return Proportion::ofOdds(t / df_ * t, [&] { return 2 * std::log(std::abs(t)) - std::log(df_); });
}

double StudentT::quantile(Probability p) const {
  const double z = normalQuantile(p);
  if (df_ == kInfinity || z == 0 || p.isAtEnd()) return z;
  const bool lower = z < 0;
  const Probability twoTails{p.isLog ? p.log(lower) + kLogTwo : 2 * p.value(lower), false, p.isLog};
  // This has the first two terms of Fisher's expansion in 1 / df, and grows as the far tails do.
  const double guess = std::sqrt(df_ * std::expm1(z * z / df_ * (1 + 1 / (2 * df_ + z * z / 2))));
  const double t = invert(twoTails, guess, [&](double at) {
    const Evaluation ofSquare = atSquare(at);
    return Evaluation{ofSquare.tail, ofSquare.density.times(2), 2 * ofSquare.slope};
  });
  return lower ? -t : t;
}

double logTwoTails(double t, double df) {
  if (std::isnan(t) || !(df > 0)) return kNaN;
  const std::optional<Tail> expanded = expandedAbsoluteT(t, df);
  return (expanded ? *expanded : StudentT(df).atSquare(t).tail).log(false);
}

}  // namespace eigenstat::core::distributions
