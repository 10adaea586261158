import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import { normalQuantile } from '../../../distributions/index.js';
import { columnOf, newLayout } from '../../../matrix/storage.js';
import type { ClassRows, OrdinalLink } from '../../../native/likelihood-kernels.js';
import { kernel, pause, type Steps } from '../../../native/steps.js';
import { offsetMeans } from '../../classes/offsets.js';
import type { ClassResponse } from '../../classes/response.js';
import { selectedDesign } from '../../core/refit.js';
import { columnScales } from '../../least-squares/column-scales.js';
import { type LogLikelihood, requireFewParameters } from '../../newton/likelihood.js';
import { workingBasis } from '../../newton/working-basis.js';

/**
 * Each link's quantile, from the shares below and above a threshold. Both are passed, since 1 minus the other may have
 * lost all its digits.
 */
const QUANTILES: Readonly<Record<OrdinalLink, (below: number, above: number) => number>> = {
  logit: (below, above) => Math.log(below) - Math.log(above),
  probit: (below, above) => (below < above ? normalQuantile(below) : -normalQuantile(above)),
  cloglog: (below, above) => Math.log(below < above ? -Math.log1p(-below) : -Math.log(above)),
};

/** The thresholds at which each class's probability is its observed share. */
function* startingThresholds(link: OrdinalLink, response: ClassResponse, [, , offset]: ClassRows): Steps<number[]> {
  const { totals, rowWeights, totalWeight } = response;
  const [shift] = offset ? yield* offsetMeans(offset, rowWeights, totalWeight) : [0];
  const shareOf = (some: Float64Array): number => some.reduce((sum, total) => sum + total, 0) / totalWeight;
  return Array.from(
    totals.subarray(1),
    (_, k) => shift + QUANTILES[link](shareOf(totals.subarray(0, k + 1)), shareOf(totals.subarray(k + 1))),
  );
}

/**
 * The thresholds stand for an intercept, so the design gets one whatever the formula says. The other columns are centred
 * on it and can be aliased with it, but its own parameter stays 0, and it has no coefficient.
 */
export function* ordinalLikelihood(
  check: Check,
  given: Design,
  link: OrdinalLink,
  response: ClassResponse,
  rows: ClassRows,
): Steps<{ likelihood: LogLikelihood; start: Float64Array }> {
  const design = selectedDesign(given, { hasIntercept: true, terms: given.columns.terms });
  const { classes, rowWeights, totalWeight, observations } = response;
  const slopes = design.cols - 1;
  const size = slopes + classes.length - 1;
  requireFewParameters(check, size);
  const ofColumns = yield* columnScales(check, design, rowWeights, totalWeight);
  const working = yield* workingBasis(check, design, rowWeights, totalWeight, ofColumns);

  const basis = newLayout(check, size, size + 1);
  const free = working.free.slice(1);
  for (const j of free) {
    const from = columnOf(working.basis, j);
    columnOf(basis, j).fill(-from[0], slopes).set(from.subarray(1));
    yield* pause();
  }
  for (let j = slopes; j < size; j++) {
    columnOf(basis, j + 1)[j] = 1;
    free.push(j + 1);
  }
  const scales = new Float64Array(size).fill(ofColumns[0]);
  scales.set(ofColumns.subarray(1));
  const start = new Float64Array(size + 1);
  start.set(yield* startingThresholds(link, response, rows), design.cols);
  const evaluate: LogLikelihood['evaluate'] = (at) =>
    kernel('evaluateOrdinal', [...design.arrays, working.basis, link, ...rows, ...at]);
  return { likelihood: { evaluate, basis, scales, free: Int32Array.from(free), totalWeight, observations }, start };
}
