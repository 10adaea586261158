// A Cox model's linear predictor and survival, for new rows.
import type { Check } from '../../../checks/check.js';
import { describe } from '../../../checks/describe.js';
import { rowName } from '../../../data/chunk-check.js';
import { findInSlices, inSlices } from '../../../data/slices.js';
import { positionsIn } from '../../../formula/categories.js';
import { combined, LEVEL_SEPARATOR } from '../../../formula/groups.js';
import { designForNewRows, type NewRows } from '../../../formula/new-rows.js';
import { UNSEEN_POLICIES } from '../../../formula/operands.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { newMatrix } from '../../../matrix/operands.js';
import { allocateIndices } from '../../../matrix/storage.js';
import { asVector } from '../../../matrix/vectors.js';
import type { Call } from '../../../native/heavy.js';
import { kernel, part, type Steps } from '../../../native/steps.js';
import type { Capabilities } from '../../core/kind.js';
import { linearPredictor } from '../../core/prediction.js';
import type { Baseline, CoxEstimates } from './estimates.js';

export const COX_PREDICT_OPTIONS = ['type', 'unseen'] as const;

export function stratumName(label: string): string {
  return label.replaceAll(LEVEL_SEPARATOR, ', ');
}

/** The model's stratum for each row, or −1 where it is new or missing; undefined for a model without strata. */
function* strataOfRows(
  check: Check,
  { strata, schema }: CoxEstimates,
  { design, grouped }: NewRows,
  allowsUnseen: boolean,
): Steps<Int32Array | undefined> {
  if (strata === undefined || grouped === undefined) return undefined;
  const { codes, labelsInSlices } = yield* combined(check, grouped.groups);
  const labels = yield* labelsInSlices();
  const known = yield* positionsIn(strata(), labels);
  const rowAt = (i: number): number => grouped.rows?.[i] ?? i;
  const unseen = allowsUnseen ? -1 : yield* findInSlices(known, Number.isNaN);
  if (unseen >= 0) {
    const got = `${describe(stratumName(labels[unseen]))} in ${rowName(check, rowAt(codes.indexOf(unseen)))}`;
    throw check.error(
      'ERR_DATA',
      `expected strata(${schema.groups?.join(', ')}) to be a stratum that the model was fitted with; got ${got}. To predict NaN for such rows, set unseen to 'missing'`,
    );
  }
  const found = allocateIndices(check, design.rows).fill(-1);
  yield* inSlices(codes.length, (from, to) => {
    for (let i = from; i < to; i++) if (known[codes[i]] >= 0) found[rowAt(i)] = known[codes[i]];
  });
  return found;
}

function* centredPredictor(
  { check, options, isAsync }: Call<string>,
  estimates: CoxEstimates,
  data: unknown,
): Steps<{ eta: Float64Array; strata: Int32Array | undefined }> {
  const unseen = check.choice('unseen', options.unseen, UNSEEN_POLICIES);
  const rows = yield* part(0, 0.7, designForNewRows(check, estimates.schema, data, { isAsync, unseen }));
  const eta = yield* part(0.7, 0.9, linearPredictor(check, estimates, rows));
  const strata = yield* part(0.9, 1, strataOfRows(check, estimates, rows, unseen === 'missing'));
  const { centres } = estimates;
  yield* inSlices(eta.length, (from, to) => {
    for (let i = from; i < to; i++) eta[i] -= centres[strata?.[i] ?? 0] ?? Number.NaN;
  });
  return { eta, strata };
}

export function* predictCox(
  call: Call<string>,
  estimates: CoxEstimates,
  data: unknown,
  can: Capabilities,
): Steps<Float64Array> {
  const { check, options } = call;
  const type = check.choice('type', options.type, ['link', 'response', 'lp', 'risk']);
  check.choice('unseen', options.unseen, UNSEEN_POLICIES);
  const values = data === undefined ? can.linearPredictor?.() : (yield* centredPredictor(call, estimates, data)).eta;
  if (values === undefined) throw check.error('ERR_VALUE', 'expected data, since a saved model has no rows of its own');
  if (type === 'response' || type === 'risk') {
    yield* inSlices(values.length, (from, to) => {
      for (let i = from; i < to; i++) values[i] = Math.exp(values[i]);
    });
  }
  return values;
}

export function requireBaseline(check: Check, { baseline }: CoxEstimates): Baseline {
  if (baseline !== undefined) return baseline;
  throw check.error(
    'ERR_VALUE',
    'expected a model with its baseline hazard; this one was saved with { compact: true }',
  );
}

export function* predictSurvival(
  call: Call<string>,
  estimates: CoxEstimates,
  data: unknown,
  givenTimes: unknown,
): Steps<Matrix> {
  const { check } = call;
  const { times, logHazards, ends } = requireBaseline(check, estimates);
  const at = asVector(check, 'times', givenTimes).slice();
  const { eta, strata } = yield* part(0, 0.5, centredPredictor(call, estimates, data));
  const survival = newMatrix(check, eta.length, at.length);
  yield* part(0.5, 1, kernel('coxSurvival', [times, logHazards, ends, eta, strata, at, survival]));
  return survival;
}
