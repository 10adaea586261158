#pragma once

#include "core/distributions/incomplete_beta.h"
#include "core/distributions/tail_cache.h"

// As in R, an argument within 1e-7 of a whole number counts as that number, and any other has no mass.
namespace eigenstat::core::distributions {

class Binomial {
 public:
  Binomial(double size, double prob) : size_(size), prob_(Proportion::of(prob)) {}

  Scaled density(double x) const;
  Tail tail(double x) const;
  double quantile(Probability p) const;

 private:
  double size_;
  Proportion prob_;
  mutable TailCache known_;
};

struct Poisson {
  double mean;
  mutable TailCache known{};

  Scaled density(double x) const;
  Tail tail(double x) const;
  double quantile(Probability p) const;
};

/// The failures before `size` successes.
class NegativeBinomial {
 public:
  NegativeBinomial(double size, double prob) : size_(size), prob_(Proportion::of(prob)) {}

  Scaled density(double x) const;
  Tail tail(double x) const;
  double quantile(Probability p) const;

 private:
  double size_;
  Proportion prob_;
  mutable TailCache known_;
};

/// The white balls among those drawn from an urn, which holds at most 2⁵³.
struct Hypergeometric {
  double white, black, drawn;
  mutable TailCache known{};

  Scaled density(double x) const;
  Tail tail(double x) const;
  double quantile(Probability p) const;

  double least() const { return std::max(0.0, drawn - black); }
  double most() const { return std::min(drawn, white); }
};

}  // namespace eigenstat::core::distributions
