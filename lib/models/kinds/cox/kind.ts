import { logChiSquareTail } from '../../../distributions/index.js';
import { type CoxReport, formatCoxModel, formatCoxSummary } from '../../../print/cox.js';
import { formatCoxComparison } from '../../../print/cox-tables.js';
import { printable } from '../../../print/index.js';
import { describeRobust } from '../../core/covariance/robust.js';
import type { ModelKind } from '../../core/kind.js';
import { coefficientRows, waldBounds } from '../../core/wald.js';
import type { CoxEstimates } from './estimates.js';
import type { CoxSummary, CoxTest } from './model.js';
import { COX_PREDICT_OPTIONS, predictCox } from './prediction.js';
import { COX_CODEC } from './saved.js';

export function chiSquaredTest(statistic: number, df: number): CoxTest {
  return { statistic, df, pValue: df > 0 ? Math.exp(logChiSquareTail(statistic, df)) : Number.NaN };
}

function summaryOf(estimates: CoxEstimates): CoxSummary {
  const { rank, robust, events, concordance, concordanceSe } = estimates;
  return {
    coefficients: coefficientRows(estimates, Number.POSITIVE_INFINITY),
    events,
    concordance,
    concordanceSe,
    likelihoodRatioTest: chiSquaredTest(Math.max(estimates.nullDeviance - estimates.deviance, 0), rank),
    waldTest: chiSquaredTest(robust?.wald ?? estimates.waldTest, rank),
    scoreTest: chiSquaredTest(estimates.scoreTest, rank),
    ...(robust?.score !== undefined && { robustScoreTest: chiSquaredTest(robust.score, rank) }),
  };
}

function reportOf(estimates: CoxEstimates): CoxReport {
  const { call, names, nobs, omitted, warnings, deviance, robust, coefficients, se } = estimates;
  return {
    ...summaryOf(estimates),
    call,
    names,
    nobs,
    omitted,
    warnings,
    ...waldBounds(estimates, Number.POSITIVE_INFINITY, 0.95, [...names.keys()]),
    logLik: deviance / -2,
    estimates: coefficients,
    se: robust?.classicalSe ?? se,
    robust: robust && { se, description: describeRobust(robust) },
  };
}

export const COXPH: ModelKind<CoxEstimates> = {
  name: 'coxph',
  codec: COX_CODEC,
  members({ ties, events, concordance, concordanceSe, nullDeviance, iterations, converged, means }) {
    return { ties, events, concordance, concordanceSe, nullDeviance, iterations, converged, means: means.slice() };
  },
  format: (estimates) => formatCoxModel(reportOf(estimates)),
  summary: (estimates) => printable(summaryOf(estimates), () => formatCoxSummary(reportOf(estimates))),
  sigma: () => 1,
  dispersionDf: () => Number.POSITIVE_INFINITY,
  likelihood: ({ deviance, rank, events }) => ({ value: 0 - deviance / 2, parameters: rank, observations: events }),
  link: () => 'log',
  isRelative: true,
  predict: { options: COX_PREDICT_OPTIONS, run: predictCox },
  hasExactIntervals: false,
  isProfiled: false,
  comparison: {
    test: 'Chisq',
    describe: ({ ties, schema: { groups = [] } }) =>
      `a Cox model with ${ties} ties and ${groups.length > 0 ? `strata(${groups.toSorted().join(', ')})` : 'no strata'}`,
    format: formatCoxComparison,
  },
};
