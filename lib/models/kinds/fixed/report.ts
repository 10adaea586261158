// What the models print and summarise.
import type { FixedReport, InstrumentTests, Measure } from '../../../print/fixed.js';
import { coefficientRows } from '../../core/wald.js';
import { familyLabel, hasKnownDispersion, hasLikelihood } from '../../reweighting/families.js';
import {
  collinearOf,
  type FixedEstimates,
  type FixedGeneralizedEstimates,
  type FixedLinearEstimates,
  parameterCountOf,
} from './estimates.js';
import { testsOf } from './two-stages.js';

function errorsOf({ robust }: FixedEstimates): string {
  if (robust === undefined) return 'IID';
  const { type, clusters, lag } = robust;
  if (type === 'cluster') return `Clustered (${clusters.map(({ name }) => name).join(' & ')})`;
  if (type === 'neweyWest') return `Newey-West (L=${lag})`;
  return type === 'HC1' ? 'Heteroskedasticity-robust' : type;
}

/** @param df The degrees of freedom of the classical tests. */
function sharedReport(estimates: FixedEstimates, df: number): Omit<FixedReport, 'title' | 'measures'> {
  const { notes, nobs, optionLines, effects, names, coefficients, warnings } = estimates;
  return {
    notes,
    nobs,
    optionLines,
    effects,
    errors: errorsOf(estimates),
    statistic: Number.isFinite(df) ? 't' : 'z',
    coefficients: coefficientRows(estimates, df),
    collinear: collinearOf(names, coefficients),
    warnings,
  };
}

export function instrumentTestsOf({
  stages,
  nobs,
  dfResidual,
  robust,
}: FixedLinearEstimates): InstrumentTests | undefined {
  return stages && testsOf(stages, nobs, dfResidual, robust?.nested ?? 0);
}

/** Whether it has more than an intercept. */
function explainsAny({ effects, rank, schema }: FixedEstimates): boolean {
  return effects.length > 0 || rank > Number(schema.hasIntercept);
}

function linearTitle({ response, stages }: FixedLinearEstimates): string[] {
  if (stages === undefined) return [`OLS estimation, Dep. Var.: ${response}`];
  return [
    'TSLS estimation: Second stage',
    `|- D.V.   : ${response}`,
    `|- Endo.  : ${stages.endogenousTerms.join(', ')}`,
    `|- Instr. : ${stages.instrumentTerms.join(', ')}`,
    `Dep. Var.: ${response}`,
  ];
}

export function linearReport(estimates: FixedLinearEstimates): FixedReport {
  const { rmse, adjRSquared, withinRSquared, effects, rank, dfResidual } = estimates;
  const shares: Measure[] = [];
  if (explainsAny(estimates)) shares.push(['Adj. R2', adjRSquared]);
  if (effects.length > 0 && rank > 0) shares.push(['Within R2', withinRSquared]);
  return {
    ...sharedReport(estimates, dfResidual),
    title: linearTitle(estimates),
    measures: [[['RMSE', rmse]], shares],
    tests: instrumentTestsOf(estimates),
  };
}

export function generalizedDf(estimates: FixedGeneralizedEstimates): number {
  return hasKnownDispersion(estimates) ? Number.POSITIVE_INFINITY : estimates.dfResidual;
}

export function generalizedReport(estimates: FixedGeneralizedEstimates): FixedReport {
  const { call, response, nobs, logLikelihood, adjPseudoRSquared, squaredCorrelation } = estimates;
  const method = call.startsWith('fepois')
    ? 'Poisson estimation'
    : `GLM estimation, family = ${familyLabel(estimates)}`;
  const bic = Math.log(nobs) * parameterCountOf(estimates) - 2 * logLikelihood;
  const likelihoods: Measure[] = [
    ['Log-Likelihood', logLikelihood],
    ['BIC', bic],
  ];
  const shares: Measure[] = [
    ['Adj. Pseudo R2', adjPseudoRSquared],
    ['Squared Cor.', squaredCorrelation],
  ];
  const explained = explainsAny(estimates) ? shares : [];
  return {
    ...sharedReport(estimates, generalizedDf(estimates)),
    title: [`${method}, Dep. Var.: ${response}`],
    measures: hasLikelihood(estimates) ? [likelihoods, explained] : [explained.slice(1)],
  };
}
