// HC2 and HC3 need each row's leverage: that of the effects, plus that of the regressors with the effects projected
// out.
import type { Check } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import type { Columns } from '../../../design/columns.js';
import { designOf } from '../../../design/design.js';
import { RANK_TOLERANCE } from '../../../linalg/qr.js';
import { allocate, columnMajor } from '../../../matrix/storage.js';
import { part, type Steps } from '../../../native/steps.js';
import type { SandwichType } from '../../core/covariance/choice.js';
import { rowLengths } from '../../core/covariance/factored.js';
import type { Effects } from '../../effects/arrange.js';
import { Reducer, strategyFor } from '../../least-squares/reduced-rows.js';

/** The limit on (all levels) × (levels outside the largest effect), since matrices of that size are held. */
const MAX_LEVEL_PAIRS = 50_000_000;
/** A leverage above this is taken to be exactly 1. */
const NEARLY_ONE = 1 - 1e-9;

function requireFewLevels(check: Check, { groupings, levels }: Effects, type: SandwichType): void {
  const others = levels - Math.max(...groupings.map(({ count }) => count));
  if (levels * others <= MAX_LEVEL_PAIRS) return;
  const wanted = `all the effects' levels, times those beside the largest effect, to be at most ${MAX_LEVEL_PAIRS}`;
  throw check.error('ERR_TOO_LARGE', `expected ${wanted} for ${type}; got ${levels} times ${others}, so use HC1`);
}

/** The standard error of each row's fitted value, in a fit to the effects alone with a dispersion of 1. */
function* effectErrors(check: Check, effects: Effects, weights: Float64Array | undefined): Steps<Float64Array> {
  const { rows, groupings, arrays } = effects;
  const largestFirst = [...groupings.keys()].sort((a, b) => groupings[b].count - groupings[a].count);
  const columns: Columns = {
    hasIntercept: false,
    variables: groupings.map(({ count }) => ({ levels: new Array<string>(count) })),
    terms: largestFirst.map((variable, k) => [{ variable, contrasts: k === 0 ? 'none' : 'treatment' }]),
  };
  const design = designOf(columns, { numbers: columnMajor(new Float64Array(), rows, 0), codes: arrays[0] });
  const reducer = new Reducer(check, strategyFor(columns, rows), false);
  const reduced = yield* part(0, 0.4, reducer.reduce(design, allocate(check, rows, 1), weights));
  const { root } = yield* part(0.4, 0.7, reducer.solveFully(reduced, RANK_TOLERANCE));
  return yield* part(0.7, 1, rowLengths(check, design, root));
}

interface Weighted {
  readonly residuals: Float64Array;
  readonly weights: Float64Array | undefined;
}

/**
 * Residuals and weights under which the regressors' leverage h alone gives the scores of the whole model. With e as the
 * effects' leverage, 1 − e − h is (1 − e)(1 − h / (1 − e)), and dividing a row's weight by 1 − e does the same to its h.
 */
export function* withEffectLeverages(
  check: Check,
  effects: Effects,
  given: Weighted,
  type: SandwichType,
): Steps<Weighted> {
  requireFewLevels(check, effects, type);
  const errors = yield* effectErrors(check, effects, given.weights);
  const [residuals, weights] = [0, 1].map(() => allocate(check, effects.rows, 1));
  yield* inSlices(effects.rows, (from, to) => {
    for (let i = from; i < to; i++) {
      const weight = given.weights?.[i] ?? 1;
      const leverage = weight * errors[i] ** 2;
      // As with a singleton, a row that the effects fit exactly says nothing of the slopes.
      if (leverage > NEARLY_ONE) continue;
      weights[i] = weight / (1 - leverage);
      residuals[i] = given.residuals[i] * (type === 'HC2' ? Math.sqrt(1 - leverage) : 1);
    }
  });
  return { residuals, weights };
}
