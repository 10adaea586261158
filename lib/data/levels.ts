import { Check } from '../checks/check.js';
import { requireHeap } from '../native/room.js';
import { numberToText } from './number-text.js';

/** The code of a missing value. */
export const MISSING = -1;

/** A Map holds no more than 2²⁴. */
const MAX_LEVELS = 16_000_000;
/** With what sorting takes, and with room for the count to double before the next look. */
const HEAP_BYTES_PER_LEVEL = 220;
const LEVELS_AT_FIRST_LOOK = 2 ** 16;

export function requireFewLevels(check: Check, what: string, count: number): void {
  if (count > MAX_LEVELS)
    throw check.error('ERR_TOO_LARGE', `expected ${what} to have at most ${MAX_LEVELS} distinct values; got more`);
}

/** Values as positions in a list of levels. */
export interface Coded {
  readonly codes: Int32Array;
  readonly levels: readonly string[];
}

/** Numbers distinct values in the order in which they first come. */
export class Distinct<Value> {
  readonly values: Value[] = [];
  readonly #codes = new Map<Value, number>();
  #nextLook = LEVELS_AT_FIRST_LOOK;

  constructor(
    private readonly check: Check = new Check('factor'),
    private readonly what: string = 'a column',
  ) {}

  #requireRoomForMore(): void {
    const count = this.values.length;
    requireFewLevels(this.check, this.what, count + 1);
    requireHeap(this.check, `the levels of ${this.what}`, count * HEAP_BYTES_PER_LEVEL);
    this.#nextLook = Math.min(2 * count, MAX_LEVELS);
  }

  codeOf(value: Value): number {
    const known = this.#codes.get(value);
    if (known !== undefined) return known;
    if (this.values.length >= this.#nextLook) this.#requireRoomForMore();
    this.#codes.set(value, this.values.length);
    return this.values.push(value) - 1;
  }
}

/** Replaces each code but MISSING with `newCodes[code]`. */
export function recodeInPlace(codes: Int32Array, newCodes: ArrayLike<number>): Int32Array {
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    if (code !== MISSING) codes[i] = newCodes[code];
  }
  return codes;
}

/** Rewrites the codes as positions in `levels`. A value that is not among them becomes missing. */
export function relevelInPlace(coded: Coded, levels: readonly string[]): Coded {
  const positions = new Map(levels.map((level, code) => [level, code]));
  const newCodes = coded.levels.map((level) => positions.get(level) ?? MISSING);
  return { codes: recodeInPlace(coded.codes, newCodes), levels };
}

/** The levels that occur, in `rows` if given. The same array where all do. */
export function usedLevels({ codes, levels }: Coded, rows?: Int32Array): readonly string[] {
  const isUsed = new Uint8Array(levels.length);
  const count = rows === undefined ? codes.length : rows.length;
  let unused = levels.length;
  for (let i = 0; i < count && unused > 0; i++) {
    const code = codes[rows === undefined ? i : rows[i]];
    if (code === MISSING || isUsed[code]) continue;
    isUsed[code] = 1;
    unused--;
  }
  return unused === 0 ? levels : levels.filter((_, code) => isUsed[code]);
}

let english: Intl.Collator | undefined;

/** Text that collates alike, such as the two encodings of é, goes by code unit, so that the rows' order cannot matter. */
export function compareText(a: string, b: string): number {
  english ??= new Intl.Collator('en');
  return english.compare(a, b) || (a < b ? -1 : 1);
}

/** Sorts the distinct values that `codes` point at, and rewrites `codes`. Neighbours with one label become one level. */
function sortLevels<Value>(
  codes: Int32Array,
  values: readonly Value[],
  compare: (a: Value, b: Value) => number,
  label: (value: Value) => string,
): Coded {
  const newCodes = values.map((_, code) => code);
  const levels: string[] = [];
  for (const code of newCodes.toSorted((a, b) => compare(values[a], values[b]))) {
    const level = label(values[code]);
    if (level !== levels.at(-1)) levels.push(level);
    newCodes[code] = levels.length - 1;
  }
  return { codes: recodeInPlace(codes, newCodes), levels };
}

/** Puts distinct `levels` in English order, and rewrites `codes`. */
export function collate({ codes, levels }: Coded): Coded {
  return sortLevels(codes, levels, compareText, String);
}

const numberLevels = new WeakSet<readonly string[]>();

/** Whether these very levels were made from numbers, and so belong in numeric order among others like them. */
export function areFromNumbers(levels: readonly string[]): boolean {
  return numberLevels.has(levels);
}

/** Levels ascend. As in R, numbers that agree to 15 digits share a level. */
export function codeNumbers(values: Float64Array): Coded {
  const codes = new Int32Array(values.length);
  const distinct = new Distinct<number>();
  for (let i = 0; i < codes.length; i++) codes[i] = Number.isNaN(values[i]) ? MISSING : distinct.codeOf(values[i]);
  const coded = sortLevels(codes, distinct.values, (a, b) => a - b, numberToText);
  numberLevels.add(coded.levels);
  return coded;
}

/** Levels are in English order. A cell that is no string goes to `onOther`, and is missing unless that throws. */
export function codeText(
  cells: ArrayLike<unknown>,
  onOther?: (cell: unknown, row: number) => void,
  distinct: Distinct<string> = new Distinct(),
): Coded {
  const codes = new Int32Array(cells.length);
  for (let row = 0; row < codes.length; row++) {
    const cell = cells[row];
    if (typeof cell === 'string') {
      codes[row] = distinct.codeOf(cell);
    } else {
      onOther?.(cell, row);
      codes[row] = MISSING;
    }
  }
  return collate({ codes, levels: distinct.values });
}
