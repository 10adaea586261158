#pragma once

#include "core/distributions/probability.h"

// The standard normal distribution.
namespace eigenstat::core::distributions {

double normalDensity(double z);
/// P(Z ≤ z)
double normalProbability(double z);
/// The smaller tail at z.
Tail normalTail(double z);
/// P(Z > z) exp(z² / 2), for z ≥ 0.
double scaledNormalTail(double z);

double normalQuantile(Probability p);
/// The z with P(Z ≤ z) = p, or NaN where p is no probability.
double normalQuantile(double p);

}  // namespace eigenstat::core::distributions
