// Warnings of variances that the data cannot determine. The restricted likelihood is flat along such a variance, so
// the search leaves it wherever it started, and reports convergence.
import type { Check } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import type { Design } from '../../../design/design.js';
import { excerpt } from '../../../formula/syntax/source.js';
import { RANK_TOLERANCE } from '../../../linalg/qr.js';
import { allocate, columnOf } from '../../../matrix/storage.js';
import { kernel, type Steps } from '../../../native/steps.js';
import { linearPredictor } from '../../core/prediction.js';
import { listSome } from '../../core/wording.js';
import { Reducer, strategyFor } from '../../least-squares/reduced-rows.js';
import type { MixedProblem } from './fit.js';
import type { FrameTerm } from './frame.js';
import type { RandomTerm } from './structure.js';

/** Whether `values` are a linear combination of the design's columns, in the rows that have weight. */
function* isInSpan(
  check: Check,
  design: Design,
  values: Float64Array,
  weights: Float64Array | undefined,
): Steps<boolean> {
  const reducer = new Reducer(check, strategyFor(design.columns, design.rows), false);
  const solved = yield* reducer.solve(yield* reducer.reduce(design, values, weights), RANK_TOLERANCE);
  const fitted = yield* linearPredictor(check, solved, { design, offset: undefined });
  let [largest, largestResidual] = [0, 0];
  yield* inSlices(values.length, (from, to) => {
    for (let i = from; i < to; i++) {
      if (weights?.[i] === 0) continue;
      largest = Math.max(largest, Math.abs(values[i]));
      largestResidual = Math.max(largestResidual, Math.abs(values[i] - fitted[i]));
    }
  });
  return largestResidual < RANK_TOLERANCE * largest;
}

/** What one column of a term adds to each row, when its levels' effects are drawn at random. */
function* randomContribution(check: Check, { codes, levels, columns }: RandomTerm, j: number): Steps<Float64Array> {
  const [effects, values] = [allocate(check, levels, 1), allocate(check, codes.length, 1)];
  yield* kernel('fillRandom', [1, 'normal', effects]);
  const column = columnOf(columns, j);
  yield* inSlices(values.length, (from, to) => {
    for (let i = from; i < to; i++) values[i] = column[i] * effects[codes[i]];
  });
  return values;
}

function effectName({ name, columns }: FrameTerm, j: number): string {
  return `${excerpt(columns[j])} of ${excerpt(name)}`;
}

/** The random effects that the fixed terms can reproduce, as a treatment does where each site has its own. */
function* confoundedEffects(check: Check, { frame, terms, response }: MixedProblem): Steps<string[]> {
  const confounded = new Set<string>();
  for (const [t, term] of terms.entries()) {
    // Reproducing an effect takes a fixed column for each level, so most models need no test.
    if (term.levels > frame.design.cols) continue;
    for (let j = 0; j < term.columns.cols; j++)
      if (yield* isInSpan(check, frame.design, yield* randomContribution(check, term, j), response.weights))
        confounded.add(effectName(frame.random[t], j));
  }
  return [...confounded];
}

function repeatedEffects(random: readonly FrameTerm[]): string[] {
  const effects = random.flatMap((term) => term.columns.map((_, j) => effectName(term, j)));
  return [...new Set(effects.filter((effect, k) => effects.indexOf(effect) < k))];
}

export function* identifiabilityWarnings(check: Check, problem: MixedProblem): Steps<string[]> {
  const warnings = repeatedEffects(problem.frame.random).map(
    (effect) => `${effect} is in several random terms, so only the sum of its variances is identified`,
  );
  const confounded = yield* confoundedEffects(check, problem);
  if (confounded.length === 0) return warnings;
  return [
    `the variance is not identified for ${listSome(confounded)}, since the fixed terms already fit each level separately; ` +
      'the standard errors and tests of those fixed terms cannot be trusted',
    ...warnings,
  ];
}
