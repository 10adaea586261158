import type { Check } from '../../../checks/check.js';
import type { Design } from '../../../design/design.js';
import { columnOf, newLayout } from '../../../matrix/storage.js';
import type { ClassRows } from '../../../native/likelihood-kernels.js';
import { kernel, pause, type Steps } from '../../../native/steps.js';
import { offsetMeans } from '../../classes/offsets.js';
import type { ClassResponse } from '../../classes/response.js';
import { columnScales } from '../../least-squares/column-scales.js';
import { type LogLikelihood, requireFewParameters } from '../../newton/likelihood.js';
import { workingBasis } from '../../newton/working-basis.js';

/** Where there is an intercept, it starts at each class's share. */
function* startOf(design: Design, response: ClassResponse, [, , offset]: ClassRows): Steps<Float64Array> {
  const { totals, rowWeights, totalWeight } = response;
  const start = new Float64Array((totals.length - 1) * design.cols);
  if (!design.columns.hasIntercept) return start;
  const means = offset ? yield* offsetMeans(offset, rowWeights, totalWeight) : [0];
  for (let k = 1; k < totals.length; k++) {
    const shift = means.length === 1 ? means[0] : means[k] - means[0];
    start[(k - 1) * design.cols] = Math.log(totals[k]) - Math.log(totals[0]) - shift;
  }
  return start;
}

/** The parameters, like the coefficients, run through the design's columns for one class after another. */
export function* multinomialLikelihood(
  check: Check,
  design: Design,
  response: ClassResponse,
  rows: ClassRows,
): Steps<{ likelihood: LogLikelihood; start: Float64Array }> {
  const { classes, rowWeights, totalWeight, observations } = response;
  const { cols } = design;
  const size = (classes.length - 1) * cols;
  requireFewParameters(check, size);
  const ofColumns = yield* columnScales(check, design, rowWeights, totalWeight);
  const working = yield* workingBasis(check, design, rowWeights, totalWeight, ofColumns);

  const basis = newLayout(check, size, size);
  const scales = new Float64Array(size);
  const free: number[] = [];
  for (let first = 0; first < size; first += cols) {
    scales.set(ofColumns, first);
    for (const j of working.free) {
      columnOf(basis, first + j).set(columnOf(working.basis, j), first);
      free.push(first + j);
      yield* pause();
    }
  }
  const evaluate: LogLikelihood['evaluate'] = (at) =>
    kernel('evaluateMultinomial', [...design.arrays, working.basis, classes.length, ...rows, ...at]);
  return {
    likelihood: { evaluate, basis, scales, free: Int32Array.from(free), totalWeight, observations },
    start: yield* startOf(design, response, rows),
  };
}
