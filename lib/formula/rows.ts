// Which rows a model keeps, for a table and for a chunk of a stream alike.
import type { Check } from '../checks/check.js';
import { rowName } from '../data/chunk-check.js';
import { allocateIndices } from '../matrix/storage.js';
import { kernel, type Steps } from '../native/steps.js';
import { evaluateRows } from './lazy/program.js';
import type { Runner } from './lazy/runner.js';
import { UNKNOWN } from './subset.js';
import { excerpt } from './syntax/source.js';
import type { TextReader } from './text-reader.js';
import type { Value } from './values.js';

/** A value for each row of the data, with its name in messages. */
export interface Labelled<Kind extends Value = Value> {
  readonly label: string;
  readonly value: Kind;
}

/** What decides the rows. */
export interface Candidates {
  /** A row is dropped where any of these is missing. */
  readonly variables: readonly Labelled[];
  /** Those of the subset; all by default. */
  readonly selected: Int32Array | undefined;
}

export interface KeptRows {
  /** The data's row for each row that is kept; undefined where that is 0, 1, 2, … */
  readonly dataRows: Int32Array | undefined;
  /** Ascending positions, among the rows after subset, that were dropped for missing values. */
  readonly omitted: Int32Array;
}

const SUBSET_HAS_GAPS = 'subset is NA in some rows';

/** The selected rows in which no variable is missing, and the others. */
export function* splitByGaps(runner: Runner, { variables, selected }: Candidates): Steps<KeptRows> {
  const { check, rows } = runner;
  const count = selected?.length ?? rows;
  const marks = allocateIndices(check, count);
  const targets = variables.map(({ value }) => ({ columns: value.cells }));
  if ((yield* evaluateRows(check, rows, targets, { rows: selected, marks })) < 0)
    return { dataRows: selected, omitted: new Int32Array() };
  const both = allocateIndices(check, count);
  const kept = yield* kernel('splitMarkedRows', [marks, selected, both]);
  return { dataRows: both.subarray(0, kept), omitted: both.slice(kept) };
}

/** How many of the selected rows each variable lacks, and the first of them. For errors only. */
function* gapsOf(
  runner: Runner,
  { variables, selected }: Candidates,
): Steps<{ label: string; count: number; row: number }[]> {
  const known = selected?.filter((row) => row !== UNKNOWN);
  const gaps = [];
  for (const variable of variables) {
    const { omitted } = yield* splitByGaps(runner, { variables: [variable], selected: known });
    if (omitted.length > 0)
      gaps.push({ label: excerpt(variable.label), count: omitted.length, row: known?.[omitted[0]] ?? omitted[0] });
  }
  return gaps;
}

/** Adds to `counts` how many of the selected rows each variable lacks. */
export function* countGaps(
  runner: Runner,
  candidates: Candidates,
  counts: Map<string, number> = new Map(),
): Steps<Map<string, number>> {
  for (const { label, count } of yield* gapsOf(runner, candidates)) counts.set(label, (counts.get(label) ?? 0) + count);
  return counts;
}

export function noRowsError(check: Check): Error {
  return check.error('ERR_DATA', 'expected data to have at least one row; got none');
}

/** The error for data of which every row was dropped. It includes the warnings that may explain why. */
export function nothingKeptError(
  check: Check,
  gaps: ReadonlyMap<string, number>,
  omitted: number,
  texts: TextReader,
): Error {
  const hints = texts
    .comparisonWarnings()
    .map((warning) => `. ${warning}`)
    .join('');
  if (omitted === 0) return check.error('ERR_DATA', `expected subset to select at least one row; got none${hints}`);
  const [worst] = [...gaps].sort((a, b) => b[1] - a[1]);
  const cause = worst ? `${worst[0]} is missing in ${worst[1]} of ${omitted} rows` : SUBSET_HAS_GAPS;
  return check.error('ERR_DATA', `expected at least one row with no missing value; ${cause}${hints}`);
}

/** For `missing: 'fail'`, where some selected row is known to be incomplete. */
export function* gapError(runner: Runner, candidates: Candidates): Steps<Error> {
  const { check } = runner;
  const [first] = (yield* gapsOf(runner, candidates)).sort((a, b) => a.row - b.row);
  const cause = first ? `${first.label} is missing in ${rowName(check, first.row)}` : SUBSET_HAS_GAPS;
  return check.error('ERR_DATA', `expected no missing value, as missing is 'fail'; ${cause}`);
}
