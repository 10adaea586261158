// Predictions for new rows, with their effects.
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { rowName } from '../../../data/chunk-check.js';
import { inSlices, mapInSlices } from '../../../data/slices.js';
import { spellingHint } from '../../../data/spelling.js';
import { combined } from '../../../formula/groups.js';
import { designForNewRows, type GroupedRows, type NewRowOptions } from '../../../formula/new-rows.js';
import { UNSEEN_POLICIES } from '../../../formula/operands.js';
import { allocate } from '../../../matrix/storage.js';
import type { Call } from '../../../native/heavy.js';
import { part, type Steps } from '../../../native/steps.js';
import type { Capabilities } from '../../core/kind.js';
import { linearPredictor } from '../../core/prediction.js';
import { type LevelValues, levelName } from './effect-values.js';
import type { FixedEstimates } from './estimates.js';

/** `LevelValues.free` is about 1 in size. In an identified row it sums to 0 within the solver's accuracy. */
const MAX_FREE_CHANGE = 1e-5;

const ADVICE = "To predict NaN for such rows, set unseen to 'missing'";

/**
 * Each effect's index of levels is cached, so that predicting one row does not take time in proportion to the levels.
 */
const indexes = new WeakMap<LevelValues, ReadonlyMap<string, number>>();

function* indexOf(effect: LevelValues): Steps<ReadonlyMap<string, number>> {
  const known = indexes.get(effect);
  if (known !== undefined) return known;
  const index = new Map<string, number>();
  yield* inSlices(effect.levels.length, (from, to) => {
    for (let level = from; level < to; level++) index.set(effect.levels[level], level);
  });
  indexes.set(effect, index);
  return index;
}

/** The sum of the effects in each of the `count` grouped rows; NaN where it is not identified. */
function* effectSums(
  check: Check,
  estimates: FixedEstimates,
  { rows, groups }: GroupedRows,
  mayLack: boolean,
): Steps<Float64Array> {
  const count = groups[0].codes.length;
  const [sums, changes] = [allocate(check, count, 1), allocate(check, count, 1)];
  const placeOf = (i: number): string => rowName(check, rows?.[i] ?? i);
  for (const [k, effect] of (yield* estimates.effectValues(check)).entries()) {
    const { name, groups: positions } = estimates.effects[k];
    const { codes, labels } = yield* combined(check, groups, positions);
    const index = yield* indexOf(effect);
    const levels = yield* mapInSlices(labels(), (label) => index.get(label) ?? -1);
    const unseen = mayLack ? -1 : levels.indexOf(-1);
    if (unseen >= 0) {
      const got = `${describe(levelName(labels()[unseen]))} in ${placeOf(codes.indexOf(unseen))}`;
      const wanted = `${name} to have levels that the model was fitted with`;
      const hint = spellingHint(effect.levels, labels()[unseen]) ?? `, which is new or had its rows removed. ${ADVICE}`;
      throw check.error('ERR_DATA', `expected ${wanted}; got ${got}${hint}`);
    }
    yield* inSlices(count, (from, to) => {
      for (let i = from; i < to; i++) {
        const level = levels[codes[i]];
        sums[i] += level < 0 ? Number.NaN : effect.values[level];
        changes[i] += level < 0 ? Number.NaN : effect.free[level];
      }
    });
  }
  yield* inSlices(count, (from, to) => {
    for (let i = from; i < to; i++) {
      if (!(Math.abs(changes[i]) > MAX_FREE_CHANGE)) continue;
      sums[i] = Number.NaN;
      if (mayLack) continue;
      const names = estimates.effects.map(({ name }) => name).join(', ');
      const got = `those of ${placeOf(i)} are not, so its prediction is not identified`;
      throw check.error(
        'ERR_DATA',
        `expected levels of ${names} that are connected in the fitted rows; ${got}. ${ADVICE}`,
      );
    }
  });
  return sums;
}

export function* absorbedPredictor(
  check: Check,
  estimates: FixedEstimates,
  data: unknown,
  options: NewRowOptions,
): Steps<Float64Array> {
  const newRows = yield* part(0, 0.5, designForNewRows(check, estimates.schema, data, options));
  const slopes = yield* part(0.5, 0.6, linearPredictor(check, estimates, newRows));
  const { grouped } = newRows;
  if (grouped === undefined) return slopes;
  const sums = yield* part(0.6, 1, effectSums(check, estimates, grouped, options.unseen === 'missing'));
  const values = allocate(check, slopes.length, 1).fill(Number.NaN);
  yield* inSlices(sums.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const row = grouped.rows?.[i] ?? i;
      values[row] = slopes[row] + sums[i];
    }
  });
  return values;
}

export const FIXED_PREDICT_OPTIONS = ['type', 'unseen'] as const;

/** @param toMeans Turns linear predictors into means, in place. */
export function* predictFixed(
  { check, options, isAsync }: Call<string>,
  estimates: FixedEstimates,
  data: unknown,
  can: Capabilities,
  toMeans?: (values: Float64Array) => Steps<void>,
): Steps<Float64Array> {
  const type = check.choice('type', options.type, ['link', 'response']);
  const unseen = check.choice('unseen', options.unseen, UNSEEN_POLICIES);
  const values =
    data === undefined
      ? can.linearPredictor?.()
      : yield* part(0, 0.95, absorbedPredictor(check, estimates, data, { isAsync, unseen }));
  if (values === undefined) throw check.error('ERR_VALUE', 'expected data, since a saved model has no rows of its own');
  if (type !== 'link' && toMeans) yield* toMeans(values);
  return values;
}
