// Which rows cross-validation holds out together.
import { type Check, MAX_SIZE, type Unchecked } from '../../../checks/check.js';
import { inSlices } from '../../../data/slices.js';
import type { ModelFrame } from '../../../formula/frame.js';
import type { Response } from '../../../formula/gather.js';
import { allocateIndices } from '../../../matrix/storage.js';
import { asVector } from '../../../matrix/vectors.js';
import { GENERATOR_STATE_LENGTH } from '../../../native/distribution-kernels.js';
import { kernel, type Steps } from '../../../native/steps.js';
import { dataRow } from '../../core/rows.js';
import { describeClass, MIN_CLASS_ROWS, type PreparedProblem } from './problem.js';

export const DEFAULT_FOLDS = 10;
export const DEFAULT_SEED = 1;
/** As in glmnet. */
export const MIN_FOLDS = 3;
export const MAX_FOLDS = 10_000;

export const FOLD_OPTIONS = ['folds', 'foldId', 'seed'] as const;

export type FoldSettings = { readonly count: number; readonly seed: number } | { readonly given: Float64Array };

export interface Folds {
  /** For each row of the frame, from 0 to `count` − 1. Every fold has a row. */
  readonly id: Int32Array;
  readonly count: number;
  /** What the user calls each fold. */
  readonly labels: readonly number[];
}

export function foldSettings(check: Check, options: Unchecked<(typeof FOLD_OPTIONS)[number]>): FoldSettings {
  const { folds = DEFAULT_FOLDS, foldId, seed = DEFAULT_SEED } = options;
  const drawn = {
    count: check.integer('folds', folds, MIN_FOLDS, MAX_FOLDS),
    seed: check.integer('seed', seed, -MAX_SIZE, MAX_SIZE),
  };
  return foldId === undefined ? drawn : { given: asVector(check, 'foldId', foldId).slice() };
}

/** R's `sample(rep(1:count, length = rows))` after `set.seed(seed)`, less one. */
function* drawFolds(check: Check, rows: number, count: number, seed: number): Steps<Folds> {
  if (count > rows) throw check.error('ERR_VALUE', `expected at most ${rows} folds, one for each row; got ${count}`);
  const state = new Int32Array(GENERATOR_STATE_LENGTH);
  const id = allocateIndices(check, rows);
  yield* kernel('seedGenerator', [seed, state]);
  yield* kernel('drawSample', [state, rows, false, id]);
  yield* inSlices(rows, (from, to) => {
    for (let i = from; i < to; i++) id[i] %= count;
  });
  return { id, count, labels: Array.from({ length: count }, (_, fold) => fold) };
}

/** Only the numbers that occur become folds, so ids may count from 0, or from 1 as in R. */
function* givenFolds(check: Check, frame: ModelFrame, given: Float64Array): Steps<Folds> {
  if (given.length !== frame.dataRowCount) {
    const wanted = `length ${frame.dataRowCount}, one for each row of the data`;
    throw check.error('ERR_SHAPE', `expected foldId to have ${wanted}; got ${given.length}`);
  }
  const id = allocateIndices(check, frame.design.rows);
  const used = new Set<number>();
  yield* inSlices(id.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const row = dataRow(frame, i);
      id[i] = given[row];
      if (id[i] !== given[row] || id[i] < 0) check.integer(`foldId[${row}]`, given[row], 0, MAX_SIZE);
      used.add(id[i]);
    }
    if (used.size > MAX_FOLDS) throw check.error('ERR_VALUE', `expected foldId to give at most ${MAX_FOLDS} folds`);
  });
  if (used.size < MIN_FOLDS)
    throw check.error('ERR_VALUE', `expected foldId to give at least ${MIN_FOLDS} folds; got ${used.size}`);
  const labels = [...used].sort((a, b) => a - b);
  const positions = new Map(labels.map((label, fold) => [label, fold]));
  yield* inSlices(id.length, (from, to) => {
    for (let i = from; i < to; i++) id[i] = positions.get(id[i]) as number;
  });
  return { id, count: labels.length, labels };
}

export function foldsOf(check: Check, frame: ModelFrame, settings: FoldSettings): Steps<Folds> {
  return 'given' in settings
    ? givenFolds(check, frame, settings.given)
    : drawFolds(check, frame.design.rows, settings.count, settings.seed);
}

/** The fold of each of the data's rows, or −1 where it was not used. */
export function* foldsOfData(check: Check, frame: ModelFrame, { id, labels }: Folds): Steps<Int32Array> {
  const folds = allocateIndices(check, frame.dataRowCount).fill(-1);
  yield* inSlices(id.length, (from, to) => {
    for (let i = from; i < to; i++) folds[dataRow(frame, i)] = labels[id[i]];
  });
  return folds;
}

/** Refuses a fold that holds nearly all of a class, since the fit without it would have too few. */
export function* requireBothClasses(
  check: Check,
  response: Response,
  { problem: { y, weights }, classCounts }: PreparedProblem,
  { id, count, labels }: Folds,
): Steps<void> {
  if (classCounts === undefined) return;
  const left = Int32Array.from({ length: 2 * count }, (_, k) => classCounts[k % 2]);
  yield* inSlices(id.length, (from, to) => {
    for (let i = from; i < to; i++) if (weights?.[i] !== 0) left[2 * id[i] + y[i]]--;
  });
  const k = left.findIndex((rows) => rows < MIN_CLASS_ROWS);
  if (k < 0) return;
  const got = `fold ${labels[k >> 1]} leaves ${describeClass(response, k % 2, left[k])}`;
  const remedy =
    classCounts[k % 2] > MIN_CLASS_ROWS
      ? 'Give a foldId that spreads that class over the folds'
      : 'That class is too rare for cross-validation';
  throw check.error(
    'ERR_DATA',
    `expected each fold to leave ${MIN_CLASS_ROWS} rows of each class to fit; ${got}. ${remedy}`,
  );
}
