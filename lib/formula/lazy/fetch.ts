// Evaluates lazy columns. A result may be the caller's own array, so it must never be written to.
import { scratchCodes, scratchNumbers } from '../../data/scratch.js';
import type { ColumnArray } from '../../native/expression-kernels.js';
import { kernel, runSteps, type Steps } from '../../native/steps.js';
import { apply, type LazyColumn, NA, ZERO } from './columns.js';
import { evaluateRows } from './program.js';
import type { Runner } from './runner.js';

/** A column for each column of a variable, or for each element of a vector of constants. */
export interface Cells {
  readonly cells: readonly LazyColumn[];
  readonly perRow: boolean;
}

/** The stretch of one array that holds these columns, if there is one. */
export function storageOf(columns: readonly LazyColumn[], rows: number): ColumnArray | undefined {
  const array = columns[0]?.array;
  if (array === undefined) return undefined;
  const first = columns[0].number;
  if (!columns.every((column, j) => column.array === array && column.number === first + j)) return undefined;
  const length = columns.length * rows;
  if (array.length < first * rows + length) return undefined;
  return length === array.length ? array : array.subarray(first * rows, first * rows + length);
}

/** Column-major. */
export function* numbersOf(runner: Runner, { cells, perRow }: Cells): Steps<Float64Array> {
  const rows = perRow ? runner.rows : 1;
  const storage = storageOf(cells, rows);
  if (storage?.BYTES_PER_ELEMENT === Float64Array.BYTES_PER_ELEMENT) return storage as Float64Array;
  const into = scratchNumbers(runner.check, rows, cells.length);
  yield* evaluateRows(runner.check, rows, [{ columns: cells, into }]);
  return into;
}

/** @param picked The rows to take; all by default. */
export function* codesOf(runner: Runner, { cells, perRow }: Cells, picked?: Int32Array): Steps<Int32Array> {
  const rows = perRow ? runner.rows : 1;
  const storage = picked ? undefined : storageOf(cells, rows);
  if (storage?.BYTES_PER_ELEMENT === Int32Array.BYTES_PER_ELEMENT) return storage as Int32Array;
  const into = scratchCodes(runner.check, (picked?.length ?? rows) * cells.length);
  yield* evaluateRows(runner.check, rows, [{ columns: cells, into }], { rows: picked });
  return into;
}

/** The elements of a vector of constants. */
export function constantsOf(runner: Runner, x: Cells): number[] {
  if (x.cells.every(({ operation }) => operation === 'constant')) return x.cells.map(({ number }) => number);
  return Array.from(runSteps(runner.check, numbersOf(runner, x)));
}

function* firstGap(runner: Runner, columns: readonly LazyColumn[], picked?: Int32Array): Steps<number> {
  const position = yield* evaluateRows(runner.check, runner.rows, [{ columns }], { rows: picked, stopsAtGap: true });
  return picked?.[position] ?? position;
}

/** The first row in which some column of `tests` is true, or −1. None may be missing. */
export function firstRowWhere(runner: Runner, tests: readonly LazyColumn[]): Steps<number> {
  const anyTrue = tests.reduce((some, test) => apply('|', some, test));
  return firstGap(runner, [apply('ifelse', anyTrue, NA, ZERO)]);
}

export function* isAllMissing(runner: Runner, { cells }: Cells): Steps<boolean> {
  const arePresent = cells.map((cell) => apply('==', apply('is.na', cell), ZERO));
  return (yield* firstRowWhere(runner, arePresent)) < 0;
}

/** The first row in which a value is missing or infinite, and that value. */
export function* findNonFinite(
  runner: Runner,
  { cells }: Cells,
  picked?: Int32Array,
): Steps<{ row: number; value: number } | undefined> {
  // x − x is 0 for a finite number, and NaN for any other.
  const columns = [cells.map((cell) => apply('-', cell, cell)).reduce((total, zero) => apply('+', total, zero))];
  const row = yield* firstGap(runner, columns, picked);
  if (row < 0) return undefined;
  const into = new Float64Array(cells.length);
  yield* evaluateRows(runner.check, runner.rows, [{ columns: cells, into }], { rows: Int32Array.of(row) });
  return { row, value: into.find((value) => !Number.isFinite(value)) ?? Number.NaN };
}

/** Where each level first comes among `codes`, or −1. */
export interface LevelRows {
  readonly firstRows: Int32Array;
  readonly areAllUsed: boolean;
}

export function* findLevels({ check }: Runner, codes: Int32Array, levels: number): Steps<LevelRows> {
  const firstRows = scratchCodes(check, levels);
  return { firstRows, areAllUsed: (yield* kernel('findLevels', [codes, firstRows])) === levels };
}
