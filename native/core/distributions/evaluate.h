#pragma once

#include "core/runtime/context.h"

namespace eigenstat::core::distributions {

enum class Family {
  Normal,
  LogNormal,
  StudentT,
  Gamma,
  FisherF,
  Beta,
  Exponential,
  Weibull,
  Logistic,
  Uniform,
  Binomial,
  Poisson,
  NegativeBinomial,
  Hypergeometric,
  NoncentralT,
  NoncentralChiSquare,
  StudentisedRange,
};

enum class Function { Density, Probability, Quantile };

/// One of R's d, p and q functions, with its parameters in the order of the family's constructor. The caller has
/// checked their ranges: outside them the result means nothing, though it still comes promptly.
struct Request {
  Family family;
  double first, second, third;
  Function function;
  bool lowerTail;
  bool log;
};

/// A NaN argument or parameter gives NaN. So does the quantile of a value that is not a probability.
double evaluateOne(Request request, double x);
/// Gives the position of the first x that a quantile function cannot take, or −1 once `out` is filled.
Index evaluateMany(Request request, ConstVectorView x, VectorView out, const Context& context);

}  // namespace eigenstat::core::distributions
