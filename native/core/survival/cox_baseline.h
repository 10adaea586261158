#pragma once

#include "core/survival/cox_risk_sets.h"

// From a Cox model's linear predictors to its baseline hazard, and from that to survival.
namespace eigenstat::core {

/// Writes each stratum's centre, and in the order of time, products − centre + offset. As in R, a centre is the
/// stratum's weighted mean of `products`, plus the plain mean of all the offsets.
/// @param products Each row of the design times the coefficients. `offset` and `weights` are in the order of time.
/// @param centre For all the strata, in place of their own.
void centreCoxPredictor(ConstVectorView products, ConstIndexView order, ConstIndexView ends,
                        std::optional<ConstVectorView> weights, std::optional<ConstVectorView> offset,
                        std::optional<double> centre, VectorView centres, VectorView eta, const Context& context);

/// Writes the log of each stratum's cumulative hazard at its times, where `eta` is 0, and the martingale residual of
/// each position at its element of `order`.
void coxBaseline(RiskSets sets, ConstVectorView eta, ConstIndexView timeEnds, ConstIndexView order,
                 VectorView logHazards, std::optional<VectorView> residuals, const Context& context);

/// Writes the probability of surviving beyond each of `at`, with a row for each of `eta`.
/// @param strata Each row's, or −1 for a result of NaN. Without it all are in the first.
void coxSurvival(ConstVectorView times, ConstVectorView logHazards, ConstIndexView timeEnds, ConstVectorView eta,
                 std::optional<ConstIndexView> strata, ConstVectorView at, MatrixView survival, const Context& context);

}  // namespace eigenstat::core
