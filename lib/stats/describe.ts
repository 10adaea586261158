import { Check } from '../checks/check.js';
import { refuseExtra, refusingExtra } from '../checks/extra-arguments.js';
import { isMissingNumber } from '../data/missing-text.js';
import { isWord } from '../data/numeric-text.js';
import { asRawTable, type Data } from '../data/table.js';
import { collated, lookUp } from '../formula/categories.js';
import { DataColumns } from '../formula/data-columns.js';
import { type Dates, isDates, timesOf } from '../formula/dates/times.js';
import { codesOf, numbersOf } from '../formula/lazy/fetch.js';
import type { Runner } from '../formula/lazy/runner.js';
import { surveyText } from '../formula/text-numbers.js';
import { TextReader } from '../formula/text-reader.js';
import { type Categories, columnsOf, isNumbers, LOGICAL_LEVELS, type Numbers, type Value } from '../formula/values.js';
import { INSPECT } from '../matrix/format.js';
import { newLayout } from '../matrix/storage.js';
import { run } from '../native/call.js';
import { runSteps } from '../native/steps.js';
import {
  type ColumnSummary,
  type CountSummary,
  type DateSummary,
  type Described,
  formatDescription,
  type NumberSummary,
} from './column-summary.js';
import { quantilesOf } from './quantile.js';
import { momentsOf } from './values.js';

const QUARTILES = Float64Array.of(0.25, 0.5, 0.75);
const MAX_LEVELS_COUNTED = 100;

function summariseNumbers(runner: Runner, x: Numbers, type: NumberSummary['type']): NumberSummary {
  const { check } = runner;
  const values = runSteps(check, numbersOf(runner, x));
  const { n, center, rest, squares, least, most } = momentsOf(check, values);
  const [q1, median, q3] = quantilesOf(check, values, n, QUARTILES, 7);
  const [min, max] = n === 0 ? [Number.NaN, Number.NaN] : [least, most];
  const sd = n > 1 ? Math.sqrt(squares / (n - 1)) : Number.NaN;
  return { type, n, missing: values.length - n, min, q1, median, mean: center + rest, q3, max, sd };
}

function describeDates(runner: Runner, x: Dates): Omit<Described, 'name'> {
  const times = timesOf(x);
  const { n, missing, sd: _, type: __, ...places } = summariseNumbers(runner, times, 'numeric');
  const dates = Object.fromEntries(Object.entries(places).map(([name, time]) => [name, new Date(Math.floor(time))]));
  const areDays = runSteps(runner.check, numbersOf(runner, x)).every((days) => !(days % 1));
  return { summary: { type: 'date', n, missing, ...dates } as DateSummary, areDays };
}

function describeLevels(
  runner: Runner,
  x: Value,
  levels: readonly string[],
  type: CountSummary['type'],
): Omit<Described, 'name'> {
  const { check, rows } = runner;
  const cells = newLayout(check, levels.length, 1);
  run(check, 'crossTabulate', runSteps(check, codesOf(runner, x)), undefined, undefined, cells);
  const { data } = cells;
  // A factor's own levels count even where they do not occur.
  let listed = Array.from(data.keys()).filter((code) => data[code] > 0 || type === 'factor');
  if (listed.length > MAX_LEVELS_COUNTED)
    listed = listed.sort((a, b) => data[b] - data[a]).slice(0, MAX_LEVELS_COUNTED);
  const counts = listed.map((code) => [levels[code], data[code]] as const);
  const n = data.reduce((total, count) => total + count, 0);
  const distinct = data.reduce((total, count) => total + Number(count > 0), 0);
  const other = counts.reduce((left, [, count]) => left - count, n);
  return { summary: { type, n, missing: rows - n, distinct, counts: Object.fromEntries(counts), other }, counts };
}

/** Reads the numeric text that a database driver gives. Text from a file stays text, as do labels such as 007. */
function numbersInText(runner: Runner, x: Categories): Numbers | undefined {
  const { levels } = x;
  if (x.type !== 'text' || x.isFromFile || levels.every(isMissingNumber)) return undefined;
  if (levels.some((level) => isWord(level) || /^0\d/.test(level))) return undefined;
  const { evidence, numbers } = surveyText({ runner, texts: new TextReader() }, x);
  return evidence.numerals.concerns().length === 0 ? lookUp(x, numbers, 'numeric') : undefined;
}

function describeColumn(runner: Runner, x: Value): Omit<Described, 'name'> {
  if (isDates(x)) return describeDates(runner, x);
  if (x.type === 'logical') return describeLevels(runner, x, LOGICAL_LEVELS, 'logical');
  if (isNumbers(x)) return { summary: summariseNumbers(runner, x, 'numeric') };
  const numbers = numbersInText(runner, x);
  if (numbers !== undefined) return { summary: summariseNumbers(runner, numbers, 'numeric text') };
  const sorted = collated(runner, x);
  return describeLevels(runner, sorted, sorted.levels, x.type === 'text' ? 'text' : 'factor');
}

/**
 * In the data's order, which an object does not keep for a name such as 2020.
 * @internal
 */
export function describeColumns(check: Check, data: unknown): Described[] {
  const columns = new DataColumns(check, asRawTable(check, 'data', data));
  return columns.names().flatMap((name) => {
    const value = columns.get(name) as Value;
    if (!isNumbers(value) || value.cells.length === 1) return { name, ...describeColumn(columns.runner, value) };
    return columnsOf(value).map((column, j) => ({
      name: `${name}.${j + 1}`,
      ...describeColumn(columns.runner, column),
    }));
  });
}

/**
 * Summarises each column, and prints as R's `summary` of a data frame does: quartiles and mean for numbers and dates,
 * counts for the rest, and how many are missing.
 * @example
 * describe({ x: [1, 2, 6, null], arm: ['a', 'b', 'a', 'a'] }).x; // { type: 'numeric', n: 3, missing: 1, min: 1, … }
 */
export function describe(data: Data): Record<string, ColumnSummary> {
  refuseExtra('describe', 1, arguments);
  const columns = describeColumns(new Check('describe', 'data'), data);
  const text = (): string => formatDescription(columns);
  const result = Object.fromEntries(columns.map(({ name, summary }) => [name, summary]));
  // A column may have any name, so the result has no fields of its own, and even a column named toString wins.
  for (const key of [INSPECT, Symbol.toPrimitive, 'toString'])
    if (!Object.hasOwn(result, key))
      Object.defineProperty(result, key, {
        value: key === 'toString' ? refusingExtra(key, text) : text,
        configurable: true,
        writable: true,
      });
  return result;
}

// Restore the name, which bundling changes because checks/describe.ts has a function of the same name.
Object.defineProperty(describe, 'name', { value: 'describe' });
