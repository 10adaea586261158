import { Check } from '../../checks/check.js';
import { logFTail } from '../../distributions/index.js';
import { run } from '../../native/call.js';
import type { Strided } from '../../native/kernels.js';
import { type AnovaRow, formatAnova, printable } from '../../print/index.js';
import type { LinearEstimates } from '../estimates.js';
import { MODEL_MATRIX } from '../fitting.js';
import { tabulate } from '../rows.js';

/** A model's rows, or any with the same cross-product. */
interface Design {
  readonly x: Strided;
  readonly y: Float64Array;
  readonly weights?: Float64Array;
  readonly offset?: Float64Array;
}

/**
 * For rows whose first column is constant. Taking out the response's mean then changes only that column's sum of
 * squares, and spares the others the digits that a large mean would cost.
 */
export function centred(rows: Design): Design {
  const { x, y, weights, offset } = rows;
  const response = (i: number) => y[i] - (offset?.[i] ?? 0);
  let [mean, total] = [0, 0];
  for (let i = 0; i < y.length; i++) {
    const weight = weights?.[i] ?? 1;
    total += weight;
    if (weight > 0) mean += (response(i) - mean) * (weight / total);
  }
  const deviations = tabulate(y.length, (i) => response(i) - mean);
  // Near the largest double, a difference can overflow.
  return deviations.every(Number.isFinite) ? { x, weights, y: deviations } : rows;
}

/** Each term's sum of squares after those before it. A term that adds no column has no row, as in R. */
export function varianceTable(
  { schema, deviance, dfResidual }: LinearEstimates,
  { x, y, weights, offset }: Design,
  { response, tol, interceptColumn }: { response: string; tol: number; interceptColumn: number },
): { rows: AnovaRow[] } {
  const gains = new Float64Array(x.cols);
  run(new Check('anova', MODEL_MATRIX), 'sequentialGains', x, y, weights, offset, tol, gains);
  const terms = schema.termLabels.map((term) => ({ term, df: 0, sumSq: 0 }));
  for (let j = interceptColumn === 0 ? 1 : 0; j < x.cols; j++) {
    if (Number.isNaN(gains[j])) continue;
    const term = terms[schema.assign[j] - 1];
    term.df++;
    term.sumSq += gains[j];
  }

  const variance = deviance / dfResidual;
  const rows = terms
    .filter(({ df }) => df > 0)
    .map(({ term, df, sumSq }) => {
      const statistic = sumSq / df / variance;
      return { term, df, sumSq, meanSq: sumSq / df, statistic, pValue: Math.exp(logFTail(statistic, df, dfResidual)) };
    });
  rows.push({
    term: 'Residuals',
    df: dfResidual,
    sumSq: deviance,
    meanSq: variance,
    statistic: Number.NaN,
    pValue: Number.NaN,
  });
  return printable({ rows }, () => formatAnova({ response, rows }));
}
