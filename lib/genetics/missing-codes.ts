// PLINK's codes for missing values. The library and the command share this detection, but word their own messages.

import { describe } from '../checks/describe.js';
import { type Factor, factor, faultOf, isFactor, withCodes } from '../data/factor.js';
import { gatherNumbers } from '../data/gather.js';
import { MISSING } from '../data/levels.js';

export type SampleColumn = Float64Array | Factor;

/** What to make of the codes. */
export const MISSING_CODE_RULES = ['plink', 'none'] as const;
export type MissingCodeRule = (typeof MISSING_CODE_RULES)[number];

/** A value that PLINK writes for a missing one. */
export interface MissingCode {
  /** A number also matches the text that spells it. */
  readonly value: number | string;
  /** How many rows have it. */
  readonly count: number;
}

export const MINUS_9 = -9;
const STATUSES = [0, 1, 2];
/** The last stands for every other number, so that a measurement's values need not be listed. */
const TALLIED_NUMBERS = [MINUS_9, ...STATUSES, Number.POSITIVE_INFINITY];
/** NONE counts only in capitals. 'None' is an ordinary category, as in a column of medicines. */
const MISSING_WORD = /^(NONE|[Nn][Aa][Nn]?)$/;
const SEX_COLUMN = /^sex$/i;
const [MALE_WORD, FEMALE_WORD] = [/^(1|m|male)$/i, /^(2|f|female)$/i];

function valueOfLevel(level: string): number | string {
  return level.trim() === '' || Number.isNaN(Number(level)) ? level : Number(level);
}

/** How many of `rows` hold each of TALLIED_NUMBERS. */
function tallyNumbers(column: Float64Array, rows: Int32Array): Int32Array {
  const counts = new Int32Array(TALLIED_NUMBERS.length);
  for (let k = 0; k < rows.length; k++) {
    const value = column[rows[k]];
    if (value === MINUS_9) counts[0]++;
    else if (value === 0 || value === 1 || value === 2) counts[1 + value]++;
    else if (!Number.isNaN(value)) counts[4]++;
  }
  return counts;
}

function tallyLevels({ codes, levels }: Factor, rows: Int32Array): Int32Array {
  const counts = new Int32Array(levels.length);
  for (let k = 0; k < rows.length; k++) if (codes[rows[k]] >= 0) counts[codes[rows[k]]]++;
  return counts;
}

/** How many of `rows` hold each value that is not missing. */
function tally(column: SampleColumn, rows: Int32Array): Map<number | string, number> {
  const values = isFactor(column) ? column.levels.map(valueOfLevel) : TALLIED_NUMBERS;
  const byPlace = isFactor(column) ? tallyLevels(column, rows) : tallyNumbers(column, rows);
  const counts = new Map<number | string, number>();
  for (const [place, value] of values.entries())
    if (byPlace[place] > 0) counts.set(value, (counts.get(value) ?? 0) + byPlace[place]);
  return counts;
}

/**
 * Whether the values are PLINK's codes for sex. A column of only 0 and 1 is an indicator, in which 0 is not missing.
 */
function areSexes(values: readonly string[]): boolean {
  return (
    values.some((value) => FEMALE_WORD.test(value)) &&
    values.every((value) => value === '0' || MALE_WORD.test(value) || FEMALE_WORD.test(value))
  );
}

/** The codes in those rows of a phenotype or a covariate: −9, the words, and a sex of 0. */
export function missingCodesIn(name: string, column: SampleColumn, rows: Int32Array): MissingCode[] {
  const counts = tally(column, rows);
  const isCode = (value: number | string): boolean =>
    value === MINUS_9 || (typeof value === 'string' && MISSING_WORD.test(value));
  const values = [...counts.keys()];
  const codes = values.filter(isCode);
  if (SEX_COLUMN.test(name) && counts.has(0) && areSexes(values.filter((value) => !isCode(value)).map(String)))
    codes.push(0);
  return codes.map((value) => ({ value, count: counts.get(value) as number }));
}

/** How many of `rows` hold 0, 1 and 2: to PLINK, missing, controls and cases. Undefined if one holds another value. */
export function countStatuses(column: SampleColumn, rows: Int32Array): number[] | undefined {
  const counts = tally(column, rows);
  if (![...counts.keys()].every((value) => STATUSES.includes(value as number))) return undefined;
  return STATUSES.map((value) => counts.get(value) ?? 0);
}

/** The code 0, if it occurs along with controls (1) and cases (2). */
export function missingStatusIn(column: SampleColumn, rows: Int32Array): MissingCode[] {
  const [zeros, ones, twos] = countStatuses(column, rows) ?? [0, 0, 0];
  return zeros > 0 && ones > 0 && twos > 0 ? [{ value: 0, count: zeros }] : [];
}

/** With missing values in place of the codes. `column` is not changed. */
export function withoutCodes(column: SampleColumn, codes: readonly MissingCode[]): SampleColumn {
  if (codes.length === 0) return column;
  const values = new Set(codes.map(({ value }) => value));
  if (!isFactor(column)) return column.map((value) => (values.has(value) ? Number.NaN : value));
  const isKept = (level: string): boolean => !values.has(valueOfLevel(level));
  if (faultOf(column) === undefined) return factor(column, { levels: column.levels.filter(isKept) });
  // Keep the column's recorded fault. factor() would clear it, as if the words were meant as categories.
  const areKept = column.levels.map(isKept);
  return withCodes(
    column,
    column.codes.map((code) => (areKept[code] ? code : MISSING)),
  );
}

/** From PLINK's 1 for a control and 2 for a case, to the 0 and 1 of a logistic fit. */
export function casesAsOnes(statuses: SampleColumn): Float64Array {
  const numbers = isFactor(statuses)
    ? gatherNumbers(Float64Array.from(statuses.levels, Number), statuses.codes)
    : statuses;
  return numbers.map((status) => status - 1);
}

/** Such as "3 cells of 'height'". */
export function cellsWith({ count }: MissingCode, name: string): string {
  return `${count} ${count === 1 ? 'cell' : 'cells'} of ${describe(name)}`;
}
