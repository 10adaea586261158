import type { Zoning } from '../data/cells.js';
import type { LongIntegers } from '../data/long-integers.js';
import { areTruths } from '../data/truth-text.js';
import type { TimeZone } from '../dates/zone.js';
import type { FormulaContrasts } from './functions/contrast-call.js';
import { constant, type LazyColumn } from './lazy/columns.js';
import type { Cells } from './lazy/fetch.js';

/** The extra fields of numbers that are dates, counted in days since 1970. */
export interface DateParts {
  /** Milliseconds, one for each cell. */
  readonly times: readonly LazyColumn[];
  readonly zoning: Zoning;
  readonly zone: TimeZone;
  /** Whether a column mixes instants and zoneless dates, which is allowed only in UTC. */
  readonly isMixed?: boolean;
}

/** `perRow` is false for a constant, such as 2, c(1, 5) or mean(x). */
export interface Numbers extends Cells {
  readonly type: 'numeric' | 'logical';
  /** Only for a matrix: a name for each column, which may be empty. */
  readonly columns?: readonly string[];
  readonly dates?: DateParts | undefined;
  /** Only for a difference of dates: its milliseconds. */
  readonly duration?: readonly LazyColumn[] | undefined;
  /** Only for a column with integers of 16 digits or more. */
  readonly long?: LongIntegers | undefined;
}

/** Its cells are positions in `levels`, of which some may be unused. */
export interface Categories extends Cells {
  readonly type: 'text' | 'factor' | 'ordered';
  readonly levels: readonly string[];
  /** Whether the levels are unsorted text, which may repeat. `collated` sorts them and removes the repeats. */
  readonly isRaw?: boolean;
  /** Whether every level is known to occur. */
  readonly areAllUsed?: boolean;
  /** The expression that gave it. */
  readonly origin?: string;
  /** The columns of text whose cells it passes on. */
  readonly textColumns?: readonly string[];
  /** Whether text is a column of a file, where TRUE and FALSE are logical. */
  readonly isFromFile?: boolean;
  /** Why a file's column, which was meant as numbers, cannot be used until it is converted. */
  readonly fault?: string;
  /** What C() gave it. */
  readonly contrasts?: FormulaContrasts;
}

/** What an expression evaluates to. */
export type Value = Numbers | Categories;

export const LOGICAL_LEVELS: readonly string[] = Object.freeze(['FALSE', 'TRUE']);

export function isNumbers(value: Value): value is Numbers {
  return value.type === 'numeric' || value.type === 'logical';
}

export function isFactorValue(value: Value): value is Categories & { type: 'factor' | 'ordered' } {
  return value.type === 'factor' || value.type === 'ordered';
}

export function isSingle({ cells, perRow }: Value): boolean {
  return !perRow && cells.length === 1;
}

export function widthOf({ cells, perRow }: Value): number {
  return perRow ? cells.length : 1;
}

export function describeType(type: Value['type'] | 'date'): string {
  if (type === 'date') return 'dates';
  if (type === 'numeric' || type === 'logical') return `${type} values`;
  if (type === 'text') return type;
  return type === 'factor' ? 'a factor' : 'an ordered factor';
}

/**
 * Names the type of a value that is not numeric. It points out TRUE and FALSE held as text, as a CSV file gives them.
 */
export function describeNonNumericType(value: Value): string {
  if (isNumbers(value) && value.dates !== undefined) return 'dates';
  const isTruths = !isNumbers(value) && areTruths(value.levels);
  return `${describeType(value.type)}${isTruths ? ' of TRUE and FALSE, which as.logical() converts' : ''}`;
}

export function constantOf(values: readonly number[], type: Numbers['type'] = 'numeric'): Numbers {
  return { type, cells: values.map(constant), perRow: false };
}

export function textOf(texts: readonly (string | undefined)[]): Categories {
  const levels: string[] = [];
  const cells = texts.map((text) => constant(text === undefined ? Number.NaN : levels.push(text) - 1));
  return { type: 'text', cells, perRow: false, levels, isRaw: true, areAllUsed: true };
}

export function mapCells(
  x: Value,
  transform: (cell: LazyColumn) => LazyColumn,
  type: Numbers['type'] = 'numeric',
): Numbers {
  return { type, cells: x.cells.map(transform), perRow: x.perRow, columns: isNumbers(x) ? x.columns : undefined };
}

/** Without the meaning of a date or a duration. */
export function plainNumbers(x: Numbers): Numbers {
  return mapCells(x, (cell) => cell);
}

/** The columns of a matrix, each by itself. */
export function columnsOf({ type, cells }: Numbers): Numbers[] {
  return cells.map((cell) => ({ type, cells: [cell], perRow: true }));
}
