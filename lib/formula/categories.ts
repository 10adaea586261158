// Operations on factors and text. There may be a million levels, so loops over them yield to the event loop.

import { codingNumbers, Distinct, requireRoomForLevels, sortLabels } from '../data/levels.js';
import type { LongIntegers } from '../data/long-integers.js';
import { numberToText } from '../data/number-text.js';
import { scratchNumbers } from '../data/scratch.js';
import { findInSlices, inSlices, mapInSlices } from '../data/slices.js';
import { MAX_TIME, MS_PER_DAY } from '../dates/calendar.js';
import { DATE_LABELS, type DateWriter } from '../dates/write-format.js';
import { kernel, type Steps } from '../native/steps.js';
import { clockTimes, type Dates, isDates, wholeUnits } from './dates/times.js';
import { apply, constant, type LazyColumn, NA, stored, withTable, ZERO } from './lazy/columns.js';
import { type Cells, codesOf, constantsOf, findLevels, numbersOf } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import { excerpt } from './syntax/source.js';
import { type Categories, isNumbers, LOGICAL_LEVELS, mapCells, type Numbers, type Value } from './values.js';

/** Up to here, comparing a label with each level is quicker than hashing it. */
const FEW_LEVELS = 8;

/** Gives each element its level's number. */
export function lookUp(x: Categories, numbers: ArrayLike<number>, type: Numbers['type']): Numbers {
  return mapCells(x, (code) => withTable('lookUp', code, numbers), type);
}

export function mapLevels(runner: Runner, x: Categories, transform: (level: string, code: number) => number): number[] {
  return runner.compute(mapInSlices(x.levels, transform), x.perRow);
}

export function findLevel(runner: Runner, x: Categories, test: (level: string) => boolean): string | undefined {
  return x.levels[runner.compute(findInSlices(x.levels, test), x.perRow)];
}

/** Caches the position of each level, so that predicting one row at a time does not rebuild the map. */
const indexes = new WeakMap<readonly string[], ReadonlyMap<string, number>>();

function* indexOf(levels: readonly string[]): Steps<ReadonlyMap<string, number>> {
  const index = new Map<string, number>();
  yield* inSlices(levels.length, (from, to) => {
    for (let position = from; position < to; position++) index.set(levels[position], position);
  });
  indexes.set(levels, index);
  return index;
}

/** Where each label is among `levels`, or NaN. Of levels that repeat, the last counts. */
export function* positionsIn(levels: readonly string[], labels: readonly string[]): Steps<number[]> {
  const index = levels.length <= FEW_LEVELS ? undefined : (indexes.get(levels) ?? (yield* indexOf(levels)));
  return yield* mapInSlices(labels, (label) => {
    const position = index === undefined ? levels.lastIndexOf(label) : (index.get(label) ?? -1);
    return position < 0 ? Number.NaN : position;
  });
}

/** The same values under other levels. A new code of NaN makes a value missing. */
export function recoded(
  { cells, perRow }: Cells,
  newCodes: ArrayLike<number>,
  levels: readonly string[],
  type: Categories['type'],
): Categories {
  return { type, cells: cells.map((code) => withTable('lookUp', code, newCodes)), perRow, levels };
}

/** Recodes `x` to `levels` by matching labels. A label that is not among them becomes missing. */
export function withLevels(
  runner: Runner,
  x: Categories,
  levels: readonly string[],
  type: Categories['type'],
): Categories {
  return recoded(x, runner.compute(positionsIn(levels, x.levels), x.perRow), levels, type);
}

export function* collating(runner: Runner, x: Categories): Steps<Categories> {
  if (!x.isRaw || x.levels.length < 2) return x;
  const distinct = new Distinct<string>(runner.check, excerpt(x.origin ?? 'a column'));
  const { levels, newCodes } = yield* sortLabels(x.levels, distinct);
  return { ...x, ...recoded(x, newCodes, levels, x.type), isRaw: false };
}

/** With distinct levels, which for text are in English order. */
export function collated(runner: Runner, x: Categories): Categories {
  return x.isRaw ? runner.compute(collating(runner, x), x.perRow) : x;
}

/** The first row of each level, or −1 for an unused level. Undefined where every level occurs. */
export function* firstRowsIfAnyUnused(runner: Runner, x: Categories, rows?: Int32Array): Steps<Int32Array | undefined> {
  if (x.areAllUsed && rows === undefined) return undefined;
  const { firstRows, areAllUsed } = yield* findLevels(runner, yield* codesOf(runner, x, rows), x.levels.length);
  return areAllUsed ? undefined : firstRows;
}

/** The levels that have a first row, and the new code of each old one. */
export function* levelsWithRows(levels: readonly string[], firstRows: Int32Array): Steps<[string[], number[]]> {
  const used: string[] = [];
  return [used, yield* mapInSlices(levels, (level, code) => (firstRows[code] < 0 ? Number.NaN : used.push(level) - 1))];
}

/** Keeps the levels that occur, in `rows` if given. */
export function* droppingUnused(runner: Runner, x: Categories, rows?: Int32Array): Steps<Categories> {
  const firstRows = yield* firstRowsIfAnyUnused(runner, x, rows);
  if (firstRows === undefined) return x;
  const [levels, newCodes] = yield* levelsWithRows(x.levels, firstRows);
  return { ...recoded(x, newCodes, levels, x.type), isRaw: x.isRaw };
}

/** The distinct values of x, ascending, and each element's position among them. */
export function* rankingDistinct(runner: Runner, x: Cells): Steps<[Float64Array, Cells]> {
  const values = yield* numbersOf(runner, x);
  // Fast path for predicting a single row.
  if (values.length === 1 && !Number.isNaN(values[0])) return [values, { cells: [ZERO], perRow: x.perRow }];
  const room = scratchNumbers(runner.check, values.length);
  const count = yield* kernel('distinctValues', [values, room]);
  requireRoomForLevels(runner.check, 'a column', count);
  const distinct = count === room.length ? room : room.subarray(0, count);
  const cells = (x.perRow ? [stored(values)] : x.cells).map((cell) => withTable('match', cell, distinct));
  return [distinct, { cells, perRow: x.perRow }];
}

/** As in R, numbers that agree to 15 digits share a level. */
function* factorOfNumbers(runner: Runner, x: Numbers): Steps<Categories> {
  const [distinct, ranks] = yield* rankingDistinct(runner, x);
  const levels: string[] = [];
  const newCodes = yield* mapInSlices(distinct, (value) => {
    const level = numberToText(value);
    return (level === levels.at(-1) ? levels.length : levels.push(level)) - 1;
  });
  const { cells } = levels.length < distinct.length ? recoded(ranks, newCodes, levels, 'factor') : ranks;
  return { type: 'factor', cells, perRow: x.perRow, levels, areAllUsed: true };
}

function* factorOfIntegers(runner: Runner, x: Numbers, { exact }: LongIntegers): Steps<Categories> {
  const { codes, levels } = yield* codingNumbers(yield* numbersOf(runner, x), undefined, exact);
  return { type: 'factor', cells: [stored(codes)], perRow: true, levels, areAllUsed: true };
}

/** A factor of formatted dates. Times are first rounded to the format's resolution, so that few need formatting. */
function* factorOfTimes(runner: Runner, times: Numbers, writer: DateWriter): Steps<Categories> {
  const keyOf = (time: LazyColumn): LazyColumn => {
    const key = wholeUnits(writer.ignoresDay ? apply('%%', time, constant(MS_PER_DAY)) : time, writer.resolution);
    return apply('ifelse', apply('<=', apply('abs', time), constant(MAX_TIME)), key, NA);
  };
  const [keys, ranks] = yield* rankingDistinct(runner, mapCells(times, keyOf));
  const labels = new Distinct<string>(runner.check);
  const newCodes = yield* mapInSlices(keys, (key) => labels.codeOf(writer.write(key * writer.resolution)));
  return { ...recoded(ranks, newCodes, labels.values, 'factor'), areAllUsed: true };
}

/** Formats dates in their own time zone, as a factor whose levels are in chronological order. */
export function labelDates(runner: Runner, x: Dates, writer: DateWriter): Categories {
  return runner.compute(factorOfTimes(runner, clockTimes(runner, x), writer), x.perRow);
}

/** Numbers become a factor with ascending levels, and logical values one with both FALSE and TRUE. */
export function asCategories(runner: Runner, x: Value): Categories {
  if (!isNumbers(x)) return x;
  if (isDates(x)) return labelDates(runner, x, DATE_LABELS);
  if (x.long !== undefined) return runner.compute(factorOfIntegers(runner, x, x.long));
  if (x.type === 'numeric') return runner.compute(factorOfNumbers(runner, x), x.perRow);
  return { type: 'factor', cells: x.cells, perRow: x.perRow, levels: LOGICAL_LEVELS };
}

/** R's `factor`: only the levels that occur, in their order. */
export function asFactor(runner: Runner, x: Value, type: 'factor' | 'ordered'): Categories {
  const all = collated(runner, asCategories(runner, x));
  const { cells, perRow, levels } = all.areAllUsed ? all : runner.compute(droppingUnused(runner, all), x.perRow);
  return { type, cells, perRow, levels, areAllUsed: true };
}

/** R's `as.character`. */
export function asText(runner: Runner, x: Value): Categories {
  if (x.type === 'text') return x;
  const { cells, perRow, levels, areAllUsed } = asCategories(runner, x);
  return { type: 'text', cells, perRow, levels, areAllUsed, isRaw: true };
}

/** The elements of a vector of constants, as text. */
export function textsOf(runner: Runner, x: Value): (string | undefined)[] {
  const categories = asCategories(runner, x);
  return constantsOf(runner, categories).map((code) => categories.levels[code]);
}

/** Finds a level of `x` that occurs in some row but is unknown to the model (NaN in `positions`), and that row. */
export function* findUnseen(
  runner: Runner,
  x: Categories,
  positions: readonly number[],
): Steps<[level: string, row: number] | undefined> {
  if ((yield* findInSlices(positions, Number.isNaN)) < 0) return undefined;
  const { firstRows } = yield* findLevels(runner, yield* codesOf(runner, x), x.levels.length);
  const code = yield* findInSlices(positions, (position, k) => Number.isNaN(position) && firstRows[k] >= 0);
  return code < 0 ? undefined : [x.levels[code], firstRows[code]];
}
