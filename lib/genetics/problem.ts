// From a formula and data to the numbers of the model without a variant.

import type { Check } from '../checks/check.js';
import { tableOfRows } from '../data/gather.js';
import type { RawColumn, Table } from '../data/table.js';
import { expand } from '../design/design.js';
import { frameOfTable, type ModelFrame } from '../formula/frame.js';
import type { FrameOptions } from '../formula/frame-options.js';
import type { Matrix } from '../matrix/matrix.js';
import { numericResponse } from '../models/least-squares/response.js';
import { type FamilyResponse, readResponse, requireWeight, responseWarnings } from '../models/reweighting/response.js';
import { pause, type Steps } from '../native/steps.js';
import { prepareColumns } from './copied-table.js';
import { MINUS_9 } from './missing-codes.js';

export type Family = 'gaussian' | 'binomial';

const LOGISTIC = { family: 'binomial', link: 'logit' } as const;

export interface Problem extends Pick<FamilyResponse, 'y' | 'weights' | 'trials'> {
  readonly frame: ModelFrame;
  /** Expanded, since every variant's fit reads it. */
  readonly x: Matrix;
  readonly warnings: string[];
}

function refusePlinkCoding(check: Check, { response }: ModelFrame): void {
  if (response === undefined || response.kind === 'factor' || response.values.cols !== 1) return;
  const { data } = response.values;
  const codes = [MINUS_9, 0, 1, 2].filter((code) => data.includes(code));
  if (!codes.includes(1) || codes.every((code) => code === 0 || code === 1)) return;
  // Two numbers that are held as text are labels, of which the first is the control.
  if (response.kind === 'numeric text' && codes.length === 2) return;
  if (!data.every((value) => codes.includes(value))) return;
  const remedy = "to read these as PLINK does, give missingCodes: 'plink'";
  throw check.error('ERR_DATA', `expected ${response.name} to lie between 0 and 1; got ${codes.join(', ')}; ${remedy}`);
}

/** Marks the numeric columns as copies already, so that the frame does not copy them all again without a pause. */
function asCopies(table: Table): Table<RawColumn> {
  return {
    ...table,
    column(name) {
      const column = table.column(name);
      return column && 'values' in column ? { ...column, isCopy: true } : column;
    },
  };
}

/** @param table A copy that the caller cannot change. */
export function* problemOf(
  check: Check,
  formula: string,
  table: Table,
  family: Family,
  options: FrameOptions = {},
): Steps<Problem> {
  const frame = yield* frameOfTable(check, formula, asCopies(table), options, { response: 'required', isAsync: true });
  const x = yield* expand(check, frame.design);
  if (family === 'binomial') {
    refusePlinkCoding(check, frame);
    yield* pause();
    const response = yield* readResponse(check, frame, LOGISTIC);
    requireWeight(check, response.hasWeight);
    return { frame, x, ...response, warnings: responseWarnings(frame.response, LOGISTIC, response.hasFractions) };
  }
  const { offset } = frame;
  const response = numericResponse(check, frame);
  const y = offset === undefined ? response : response.map((value, i) => value - offset[i]);
  return { frame, x, y, weights: undefined, trials: undefined, warnings: [] };
}

/**
 * On the matched rows alone, so that rows without a sample cannot move a spline's knots.
 * @param used The columns that the formula names.
 */
export function* matchedProblem(
  check: Check,
  formula: string,
  table: Table,
  used: readonly string[],
  family: Family,
  rows: Int32Array,
  options: Pick<FrameOptions, 'numeric' | 'timeZone'>,
): Steps<Problem> {
  const areAllInOrder = rows.length === table.rows && rows.every((row, k) => row === k);
  const matched = areAllInOrder ? table : tableOfRows(table, rows);
  yield* prepareColumns(matched, used);
  try {
    return yield* problemOf(check, formula, matched, family, options);
  } catch (error) {
    // Repeat it on the whole table, so that the error gives the row's number in the user's data.
    if (!areAllInOrder) yield* problemOf(check, formula, table, family, { ...options, subset: rows });
    throw error;
  }
}
