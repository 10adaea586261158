#pragma once

// Tails are computed in logs, so they keep their digits far below the smallest double. NaN in, NaN out.
namespace eigenstat::core {

/// log(meanˣ e^−mean / Γ(x + 1)), for any x ≥ 0, whole or not.
double logPoissonDensity(double x, double mean);

/// log P(F > f). With df1 = 1 and f = t², that is both tails of t.
double logFTail(double f, double df1, double df2);
/// log P(χ² > x). With df = 1 and x = z², that is both tails of z.
double logChiSquareTail(double x, double df);

double normalProbability(double z);
double normalDensity(double z);
double normalQuantile(double p);
/// The t whose two tails together hold `alpha`.
double criticalT(double alpha, double df);

}  // namespace eigenstat::core
