// What `describe` finds in a column, and how it reads.

import { formatWriter } from '../dates/write-format.js';
import { formatDataSummary, type SummaryColumn } from '../print/data-summary.js';
import { formatNumbers } from '../print/numbers.js';
import { greatest, zapSmall } from '../print/rounding.js';

/** The range, quartiles and mean of a column. The quartiles are of type 7. */
export interface Quartiles<Value> {
  /** How many values are not missing. */
  n: number;
  /** How many values are missing. */
  missing: number;
  /** The minimum. */
  min: Value;
  /** The first quartile. */
  q1: Value;
  /** The second quartile. */
  median: Value;
  /** The arithmetic mean. */
  mean: Value;
  /** The third quartile. */
  q3: Value;
  /** The maximum. */
  max: Value;
}

/**
 * The summary of a column of numbers, or of numeric text such as a database driver gives for a NUMERIC. `tTest` takes
 * it as a sample.
 */
export interface NumberSummary extends Quartiles<number> {
  /** What the column holds. */
  type: 'numeric' | 'numeric text';
  /** The standard deviation, with the divisor n − 1. */
  sd: number;
}

/** The summary of a column of dates. */
export interface DateSummary extends Quartiles<Date> {
  /** What the column holds. */
  type: 'date';
}

/** The summary of a column of text, a factor or booleans. */
export interface CountSummary {
  /** What the column holds. */
  type: 'text' | 'factor' | 'logical';
  /** How many values are not missing. */
  n: number;
  /** How many values are missing. */
  missing: number;
  /** How many different values occur. */
  distinct: number;
  /** The count of each level, or of the 100 most common levels. Booleans are 'FALSE' and 'TRUE'. */
  counts: Record<string, number>;
  /** How many values have a level that `counts` leaves out. */
  other: number;
}

/** What `describe` gives for a column. */
export type ColumnSummary = NumberSummary | DateSummary | CountSummary;

/** @internal */
export interface Described {
  readonly name: string;
  readonly summary: ColumnSummary;
  /** The summary's counts, in their order, which an object may not keep. */
  readonly counts?: readonly Count[];
  /** Whether dates have no time of day. */
  readonly areDays?: boolean;
}

type Count = readonly [level: string, count: number];
type Entries = SummaryColumn['entries'];

const PLACES = { min: 'Min.', q1: '1st Qu.', median: 'Median', mean: 'Mean', q3: '3rd Qu.', max: 'Max.' } as const;
const KEYS = Object.keys(PLACES) as (keyof typeof PLACES)[];
const MISSING = "NA's";
const DIGITS = 4;
const MAX_LINES = 7;

function numberTexts(summary: NumberSummary): string[] {
  if (summary.n === 0) return KEYS.map((key) => (key === 'mean' ? 'NaN' : ' NA'));
  const values = KEYS.map((key) => summary[key]);
  const finite = zapSmall(
    values.map((value) => (Number.isFinite(value) ? value : 0)),
    DIGITS + 4,
  );
  return formatNumbers(
    values.map((value, k) => (Number.isFinite(value) ? finite[k] : value)),
    DIGITS,
  );
}

function dateTexts(summary: DateSummary, areDays: boolean): string[] {
  const { write } = formatWriter(areDays ? '%F' : '%F %T');
  return KEYS.map((key) => (summary.n === 0 ? 'NA' : write(summary[key].getTime())));
}

function countEntries({ type, n, missing, other }: CountSummary, counts: readonly Count[]): Entries {
  const room = MAX_LINES - Number(missing > 0);
  let shown = [...counts];
  if (shown.length > room || other > 0) {
    shown = shown.sort((a, b) => b[1] - a[1]).slice(0, room - 1);
    shown.push(['(Other)', shown.reduce((left, [, count]) => left - count, n)]);
  }
  if (missing > 0) shown.push([MISSING, missing]);
  if (type === 'logical')
    return [['Mode', 'logical'], ...shown.map(([level, count]) => [level, String(count)] as const)];
  const width = greatest(shown, ([, count]) => String(count).length);
  return shown.map(([level, count]) => [level, String(count).padStart(width)]);
}

function entriesOf({ summary, counts = [], areDays = false }: Described): Entries {
  if ('counts' in summary) return countEntries(summary, counts);
  const texts = summary.type === 'date' ? dateTexts(summary, areDays) : numberTexts(summary);
  const entries = KEYS.map((key, k) => [PLACES[key], texts[k]] as const);
  return summary.missing > 0 ? [...entries, [MISSING, String(summary.missing)]] : entries;
}

/** @internal */
export function formatDescription(columns: readonly Described[]): string {
  return formatDataSummary(columns.map((column) => ({ name: column.name, entries: entriesOf(column) })));
}
