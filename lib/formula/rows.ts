import type { Check } from '../checks/check.js';
import { columnMajor, requireFixedBuffer } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import { run } from '../native/call.js';
import { excerpt } from './syntax/source.js';
import { isNumbers, type Value, widthOf } from './values.js';

/** A value for each row of the data, with its name in messages. */
export interface Labelled {
  readonly label: string;
  readonly value: Value;
}

export interface KeptRows {
  /** Undefined where every row is kept, in order. */
  readonly dataRows: Int32Array | undefined;
  readonly omitted: Int32Array;
}

/** Stands for a row whose place in the subset is unknown. As in R, it counts as a row of missing values. */
const UNKNOWN = -1;

/** The rows whose truth is 1 or NaN. */
export function rowsWhere(truths: Float64Array): Int32Array {
  let count = 0;
  for (let row = 0; row < truths.length; row++) if (truths[row] !== 0) count++;
  const rows = new Int32Array(count);
  for (let row = 0, k = 0; row < truths.length; row++)
    if (truths[row] !== 0) rows[k++] = truths[row] === 1 ? row : UNKNOWN;
  return rows;
}

function maskedRows(check: Check, mask: ArrayLike<unknown>, rows: number): Int32Array {
  if (mask.length !== rows)
    throw check.error(
      'ERR_SHAPE',
      `expected subset, as a mask, to have length ${rows}, one for each row of data; got ${mask.length}`,
    );
  const truths = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const truth = mask[row] ?? undefined;
    if (truth !== undefined && typeof truth !== 'boolean')
      throw check.mismatch('ERR_TYPE', `subset[${row}]`, 'true or false', truth);
    truths[row] = Number(truth);
  }
  return rowsWhere(truths);
}

/** The option `subset` as a mask or as row indices, which may repeat. */
export function listedRows(check: Check, subset: unknown, rows: number): Int32Array {
  if (!isArrayLike(subset)) throw check.mismatch('ERR_TYPE', 'subset', 'a mask, row indices or an expression', subset);
  if (ArrayBuffer.isView(subset)) requireFixedBuffer(check, 'subset', subset);
  const first = Array.isArray(subset) ? subset.find((cell) => cell !== null && cell !== undefined) : subset[0];
  if (typeof first === 'boolean') return maskedRows(check, subset, rows);
  const indices = new Int32Array(check.size('the length of subset', subset.length));
  for (let k = 0; k < indices.length; k++) {
    const index = subset[k];
    const isValid = typeof index === 'number' && Number.isInteger(index) && index >= 0 && index < rows;
    indices[k] = isValid ? index : check.index(`subset[${k}]`, index, rows);
  }
  if (rows > 2 && indices.length === rows && indices.every((index) => index <= 1)) {
    throw check.error(
      'ERR_VALUE',
      'expected subset to be a mask of true and false; got a 0 or 1 for each row, which would mean copies of the first two rows',
    );
  }
  return indices;
}

/** Whether any row is missing. Marks each one that is, if given `marks`. */
function markMissing(check: Check, value: Value, rows: number, marks?: Int32Array): boolean {
  if (isNumbers(value)) return run(check, 'markMissing', columnMajor(value.values, rows, widthOf(value)), marks) > 0;
  const { codes } = value;
  const first = codes.indexOf(-1);
  if (first < 0) return false;
  if (marks !== undefined) for (let row = first; row < rows; row++) if (codes[row] < 0) marks[row] = 1;
  return true;
}

function splitRows(selected: Int32Array | undefined, marks: Int32Array): KeptRows {
  const count = selected === undefined ? marks.length : selected.length;
  // Kept rows fill it from the front, and omitted positions from the back.
  const both = new Int32Array(count);
  let kept = 0;
  let back = count;
  for (let position = 0; position < count; position++) {
    const row = selected === undefined ? position : selected[position];
    if (row !== UNKNOWN && marks[row] === 0) both[kept++] = row;
    else both[--back] = position;
  }
  return { dataRows: both.subarray(0, kept), omitted: both.slice(kept).reverse() };
}

/** How many of the selected rows each variable lacks, and the first of them. For errors only. */
function gapsOf(
  check: Check,
  variables: readonly Labelled[],
  rows: number,
  selected: Int32Array | undefined,
): { label: string; count: number; row: number }[] {
  const known = selected?.filter((row) => row !== UNKNOWN);
  return variables.flatMap(({ label, value }) => {
    if (!markMissing(check, value, rows)) return [];
    const marks = new Int32Array(rows);
    markMissing(check, value, rows, marks);
    const { omitted } = splitRows(known, marks);
    return omitted.length === 0
      ? []
      : { label: excerpt(label), count: omitted.length, row: known?.[omitted[0]] ?? omitted[0] };
  });
}

/** The selected rows in which no variable is missing. There is at least one. */
export function completeRows(
  check: Check,
  variables: readonly Labelled[],
  rows: number,
  selected: Int32Array | undefined,
  mayOmit: boolean,
): KeptRows {
  if (rows === 0) throw check.error('ERR_DATA', 'expected data to have at least one row; got none');
  if (selected?.length === 0) throw check.error('ERR_DATA', 'expected subset to select at least one row; got none');
  let marks: Int32Array | undefined;
  for (const { value } of variables) {
    if (!markMissing(check, value, rows, marks) || marks !== undefined) continue;
    marks = new Int32Array(rows);
    markMissing(check, value, rows, marks);
  }
  if (marks === undefined && !selected?.includes(UNKNOWN)) return { dataRows: selected, omitted: new Int32Array() };

  const kept = splitRows(selected, marks ?? new Int32Array(rows));
  const total = selected?.length ?? rows;
  if (kept.omitted.length === 0 || (mayOmit && kept.omitted.length < total)) return kept;
  const [worst] = gapsOf(check, variables, rows, selected).sort((a, b) =>
    mayOmit ? b.count - a.count : a.row - b.row,
  );
  const where = mayOmit ? `${worst?.count} of ${total} rows` : `row ${worst?.row}`;
  const cause = worst === undefined ? 'subset is NA in some rows' : `${worst.label} is missing in ${where}`;
  throw check.error(
    'ERR_DATA',
    `expected ${mayOmit ? 'at least one row with no missing value' : "no missing value, as missing is 'fail'"}; ${cause}`,
  );
}
