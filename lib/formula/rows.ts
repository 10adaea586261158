import type { Check } from '../checks/check.js';
import { rowName } from '../data/chunk-check.js';
import { columnMajor } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { UNKNOWN } from './subset.js';
import { excerpt } from './syntax/source.js';
import { isNumbers, type Value, widthOf } from './values.js';

/** A value for each row of the data, with its name in messages. */
export interface Labelled<Kind extends Value = Value> {
  readonly label: string;
  readonly value: Kind;
}

export interface KeptRows {
  /** Undefined where every row is kept, in order. */
  readonly dataRows: Int32Array | undefined;
  readonly omitted: Int32Array;
}

const SUBSET_HAS_GAPS = 'subset is NA in some rows';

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

/** Adds to `counts` how many of the selected rows each variable lacks. */
export function countGaps(
  check: Check,
  variables: readonly Labelled[],
  rows: number,
  selected: Int32Array | undefined,
  counts: Map<string, number> = new Map(),
): Map<string, number> {
  for (const { label, count } of gapsOf(check, variables, rows, selected))
    counts.set(label, (counts.get(label) ?? 0) + count);
  return counts;
}

export function noRowsError(check: Check, what: 'data' | 'subset'): Error {
  return check.error(
    'ERR_DATA',
    `expected ${what} to ${what === 'data' ? 'have' : 'select'} at least one row; got none`,
  );
}

export function noCompleteRowError(check: Check, gaps: ReadonlyMap<string, number>, total: number): Error {
  const [worst] = [...gaps].sort((a, b) => b[1] - a[1]);
  const cause = worst ? `${worst[0]} is missing in ${worst[1]} of ${total} rows` : SUBSET_HAS_GAPS;
  return check.error('ERR_DATA', `expected at least one row with no missing value; ${cause}`);
}

/** For `missing: 'fail'`, where some selected row is known to be incomplete. */
export function gapError(
  check: Check,
  variables: readonly Labelled[],
  rows: number,
  selected: Int32Array | undefined,
): Error {
  const [first] = gapsOf(check, variables, rows, selected).sort((a, b) => a.row - b.row);
  const cause = first ? `${first.label} is missing in ${rowName(check, first.row)}` : SUBSET_HAS_GAPS;
  return check.error('ERR_DATA', `expected no missing value, as missing is 'fail'; ${cause}`);
}

/** The selected rows in which no variable is missing, and the others. */
export function splitByGaps(
  check: Check,
  variables: readonly Labelled[],
  rows: number,
  selected: Int32Array | undefined,
): KeptRows {
  let marks: Int32Array | undefined;
  for (const { value } of variables) {
    if (!markMissing(check, value, rows, marks) || marks !== undefined) continue;
    marks = new Int32Array(rows);
    markMissing(check, value, rows, marks);
  }
  if (marks === undefined && !selected?.includes(UNKNOWN)) return { dataRows: selected, omitted: new Int32Array() };
  return splitRows(selected, marks ?? new Int32Array(rows));
}

/** The same, where at least one row must be left. */
export function completeRows(
  check: Check,
  variables: readonly Labelled[],
  rows: number,
  selected: Int32Array | undefined,
  mayOmit: boolean,
): KeptRows {
  if (rows === 0) throw noRowsError(check, 'data');
  if (selected?.length === 0) throw noRowsError(check, 'subset');
  const kept = splitByGaps(check, variables, rows, selected);
  if (kept.omitted.length > 0 && !mayOmit) throw gapError(check, variables, rows, selected);
  if (kept.dataRows?.length !== 0) return kept;
  throw noCompleteRowError(check, countGaps(check, variables, rows, selected), kept.omitted.length);
}
