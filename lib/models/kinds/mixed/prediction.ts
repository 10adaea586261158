// Predictions for new rows, in groups that the model knows or not.
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { rowName } from '../../../data/chunk-check.js';
import { findInSlices, inSlices } from '../../../data/slices.js';
import { spellingHint } from '../../../data/spelling.js';
import { expand } from '../../../design/design.js';
import { positionsIn } from '../../../formula/categories.js';
import { combined } from '../../../formula/groups.js';
import { designForNewRows, type GroupedRows, type NewRows } from '../../../formula/new-rows.js';
import { excerpt } from '../../../formula/syntax/source.js';
import { allocateIndices } from '../../../matrix/storage.js';
import type { Call } from '../../../native/heavy.js';
import { kernel, part, type Steps, started } from '../../../native/steps.js';
import type { Capabilities } from '../../core/kind.js';
import { linearPredictor } from '../../core/prediction.js';
import { padded } from '../../core/rows.js';
import type { GroupingFactor, MixedEstimates, TermEstimates } from './estimates.js';
import { levelName } from './frame.js';

export const MIXED_PREDICT_OPTIONS = ['type', 'random', 'unseen'] as const;
export const UNSEEN_GROUP_POLICIES = ['error', 'missing', 'population'] as const;
type Unseen = (typeof UNSEEN_GROUP_POLICIES)[number];

/** Each new row's level; −1 where that is new or missing. */
function* levelsOfRows(check: Check, factor: GroupingFactor, newRows: NewRows, unseen: Unseen): Steps<Int32Array> {
  const { rows, groups } = newRows.grouped as GroupedRows;
  const { codes, labelsInSlices } = yield* combined(check, groups);
  const labels = yield* labelsInSlices();
  const fitted = yield* factor.labelsInSlices();
  const known = yield* positionsIn(fitted, labels);
  const first = unseen === 'error' ? yield* findInSlices(known, Number.isNaN) : -1;
  if (first >= 0) {
    const i = codes.indexOf(first);
    const got = `${describe(levelName(labels[first]))} in ${rowName(check, rows?.[i] ?? i)}`;
    const advice = "Set unseen to 'population' to give a new group no effect, or to 'missing' to predict NaN";
    const wanted = `${excerpt(factor.name)} to have levels that the model was fitted with`;
    throw check.error(
      'ERR_DATA',
      `expected ${wanted}; got ${got}${spellingHint(fitted, labels[first]) ?? `. ${advice}`}`,
    );
  }
  const levels = allocateIndices(check, newRows.design.rows).fill(-1);
  yield* inSlices(codes.length, (from, to) => {
    for (let i = from; i < to; i++) if (known[codes[i]] >= 0) levels[rows?.[i] ?? i] = known[codes[i]];
  });
  return levels;
}

function* addTerm(
  check: Check,
  term: TermEstimates,
  newRows: NewRows,
  unseen: Unseen,
  values: Float64Array,
): Steps<void> {
  const levels = yield* levelsOfRows(check, term.factor, newRows, unseen);
  const { data: z, rows, cols } = yield* expand(check, newRows.design);
  const { data: modes, offset, colStride } = term.modes;
  yield* inSlices(rows, (from, to) => {
    for (let i = from; i < to; i++) {
      const level = levels[i];
      if (level >= 0)
        for (let j = 0; j < cols; j++) values[i] += z[i + j * rows] * modes[offset + level + j * colStride];
      else if (unseen !== 'population') values[i] = Number.NaN;
    }
  });
}

/** The linear predictor of new rows, with the effects of `terms`. */
export function* predictorWith(
  check: Check,
  estimates: MixedEstimates,
  terms: readonly TermEstimates[],
  data: unknown,
  { isAsync, unseen }: { readonly isAsync: boolean; readonly unseen: Unseen },
): Steps<Float64Array> {
  const options = { isAsync, unseen: unseen === 'missing' ? unseen : ('error' as const) };
  // All begin at once, since an async call must copy the caller's columns before its first step.
  const [fixed, ...random] = [estimates, ...terms].map(({ schema }) =>
    started(designForNewRows(check, schema, data, options)),
  );
  const share = 1 / (1 + terms.length);
  const values = yield* part(share / 2, share, linearPredictor(check, estimates, yield* part(0, share / 2, fixed)));
  for (const [t, term] of terms.entries()) {
    const [from, middle, to] = [1, 1.5, 2].map((done) => (t + done) * share);
    yield* part(middle, to, addTerm(check, term, yield* part(from, middle, random[t]), unseen, values));
  }
  return values;
}

function* ofFittedRows(
  check: Check,
  estimates: MixedEstimates,
  can: Capabilities,
  isRandom: boolean,
): Steps<Float64Array> {
  const { frame, linearPredictor: whole } = can;
  if (frame === undefined || whole === undefined)
    throw check.error('ERR_VALUE', 'expected data, since a saved model has no rows of its own');
  return isRandom ? whole() : padded(frame, yield* linearPredictor(check, estimates, frame));
}

export function* predictMixed(
  { check, options, isAsync }: Call<string>,
  estimates: MixedEstimates,
  data: unknown,
  can: Capabilities,
): Steps<Float64Array> {
  const type = check.choice('type', options.type, ['link', 'response']);
  const unseen = check.choice('unseen', options.unseen, UNSEEN_GROUP_POLICIES) ?? 'error';
  const isRandom = check.flag('random', options.random) ?? true;
  const predicting =
    data === undefined
      ? ofFittedRows(check, estimates, can, isRandom)
      : predictorWith(check, estimates, isRandom ? estimates.terms : [], data, { isAsync, unseen });
  const values = yield* part(0, 0.95, predicting);
  if (type === 'response' && estimates.family) yield* kernel('invertLink', [estimates.family.link, values]);
  return values;
}
