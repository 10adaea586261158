// From a mixed model's estimates to what is printed of it.
import { Check } from '../../../checks/check.js';
import { runSteps } from '../../../native/steps.js';
import { type CoefficientRow, printable } from '../../../print/index.js';
import { formatMixedSummary, MAX_CORRELATIONS, type MixedReport } from '../../../print/mixed.js';
import { expand } from '../../core/covariance/factored.js';
import type { ResidualDigest } from '../../core/estimates.js';
import { coefficientRows } from '../../core/wald.js';
import { varianceComponents } from './effects.js';
import { factorsOf, type MixedEstimates, parameterCountOf } from './estimates.js';

export function mixedReport(estimates: MixedEstimates): MixedReport {
  const { schema, names, coefficients, terms } = estimates;
  return {
    ...estimates,
    formula: schema.formula,
    parameters: parameterCountOf(estimates),
    components: varianceComponents(estimates),
    factors: factorsOf(terms),
    fixed: names.map((name, j) => ({ name, value: coefficients[j] })).filter(({ value }) => !Number.isNaN(value)),
  };
}

/** Of the coefficients that are not aliased; undefined where they are too many to print, or were not saved. */
function correlationsOf(check: Check, { root, rank, coefficients }: MixedEstimates): number[][] | undefined {
  if (root === undefined || rank > MAX_CORRELATIONS) return undefined;
  const { data, rows } = runSteps(check, expand(check, { root, meat: undefined, scale: 1 }));
  const kept = [...coefficients.keys()].filter((j) => !Number.isNaN(coefficients[j]));
  const length = (j: number): number => Math.sqrt(data[j * (rows + 1)]);
  return kept.map((a) => kept.map((b) => data[a + b * rows] / length(a) / length(b)));
}

export function mixedSummary(
  estimates: MixedEstimates,
  digest: () => ResidualDigest,
): { coefficients: CoefficientRow[] } {
  const check = new Check('summary');
  const df = estimates.coefficientDf && runSteps(check, estimates.coefficientDf(check));
  const coefficients = coefficientRows(estimates, df ?? Number.POSITIVE_INFINITY);
  const report = mixedReport(estimates);
  return printable({ coefficients, varCorr: varianceComponents(estimates) }, () => {
    const { residuals } = digest();
    const quartiles = 'quartiles' in residuals ? Array.from(residuals.quartiles) : [];
    return formatMixedSummary(report, { coefficients, quartiles, correlations: correlationsOf(check, estimates) });
  });
}
