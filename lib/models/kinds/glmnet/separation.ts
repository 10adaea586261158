// Warnings of coefficients that no penalty holds back, and that the data send to infinity.
import type { Check } from '../../../checks/check.js';
import { findInSlices, inSlices } from '../../../data/slices.js';
import { allocate } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import { addProduct, addTo, type PathColumns } from './columns.js';
import { coefficientsAt, type PathEstimates } from './estimates.js';
import type { PreparedProblem } from './problem.js';

/** Without a penalty, 0/1 outcomes are explained this fully only as the coefficients run to infinity. */
const SEPARATED_RATIO = 1 - 1e-6;
/** A tiny λ can pass SEPARATED_RATIO with finite coefficients, so a penalised fit needs this stricter test. */
const SEPARATED_RATIO_WITH_PENALTY = 1 - 1e-9;
/** The solver takes a separated row's linear predictor beyond this, where the mean is within 2e-8 of its limit. */
const EXTREME_PREDICTOR = 18;

function* rangeOf(values: Float64Array): Steps<number> {
  let [least, greatest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  yield* inSlices(values.length, (from, to) => {
    for (let i = from; i < to; i++) {
      least = Math.min(least, values[i]);
      greatest = Math.max(greatest, values[i]);
    }
  });
  return greatest - least;
}

/** Whether the unpenalised columns take some row's mean to its limit, in the fit at the largest λ. */
function* hasExtremeRows(
  check: Check,
  x: PathColumns,
  { problem }: PreparedProblem,
  path: PathEstimates,
): Steps<boolean> {
  const { family, penaltyFactor, offset, weights } = problem;
  const coefficients = coefficientsAt(check, path, path.lambda[0]);
  const slopes = coefficients.subarray(1);
  const unpenalised = slopes.map((slope, j) => (penaltyFactor?.[j] === 0 ? slope : 0));
  const start = allocate(check, x.rows, 1).fill(coefficients[0]);
  if ((yield* rangeOf(yield* addProduct(check, x, unpenalised, start))) < EXTREME_PREDICTOR) return false;
  if (offset !== undefined) yield* addTo(start, offset);
  const eta = yield* addProduct(check, x, slopes, start);
  const isExtreme = (value: number, i: number): boolean =>
    weights?.[i] !== 0 && (family === 'binomial' ? Math.abs(value) : -value) > EXTREME_PREDICTOR;
  return (yield* findInSlices(eta, isExtreme)) >= 0;
}

export function* separationWarnings(
  check: Check,
  x: PathColumns,
  prepared: PreparedProblem,
  path: PathEstimates,
): Steps<string[]> {
  const { family, lambda, devRatio } = path;
  const hasClasses = prepared.classCounts !== undefined;
  const hasUnpenalised = prepared.problem.penaltyFactor?.includes(0) ?? false;
  const last = lambda.length - 1;
  if (hasClasses && hasUnpenalised && lambda[0] > 0 && devRatio[0] > SEPARATED_RATIO_WITH_PENALTY)
    return [
      'the unpenalised columns separate the classes, so their coefficients are infinite at every lambda, and those given are arbitrary; give them a penaltyFactor above 0',
    ];
  if (hasClasses && lambda[last] === 0 && devRatio[last] > SEPARATED_RATIO)
    return [
      'the columns separate the classes, so the coefficients at lambda = 0 are infinite, and those given are arbitrary',
    ];
  if (family === 'gaussian' || !hasUnpenalised || !(yield* hasExtremeRows(check, x, prepared, path))) return [];
  const [fitted, cause] =
    family === 'binomial' ? ['probabilities of 0 or 1', 'only one class'] : ['means of 0', 'only counts of 0'];
  return [
    `the unpenalised columns give some rows fitted ${fitted}, as when a level has ${cause}, so their coefficients may be infinite; give them a penaltyFactor above 0`,
  ];
}
