import { Check } from '../checks/check.js';
import { requireHeap } from '../native/room.js';
import type { Steps } from '../native/steps.js';
import { numberToText } from './number-text.js';
import { inSlices, mapInSlices, sortInSlices, withoutPauses } from './slices.js';

/** The code of a missing value. */
export const MISSING = -1;

/** A Map holds no more than 2²⁴. */
const MAX_LEVELS = 16_000_000;
/** Includes the memory for sorting, and for the count to double before the heap is next checked. */
const HEAP_BYTES_PER_LEVEL = 220;
const LEVELS_AT_FIRST_CHECK = 2 ** 16;
/** Once there are this many distinct values, and hardly any has repeated, the column is taken to hold ids. */
const MIN_IDS = 2 ** 15;
const MIN_SHARE_OF_IDS = 0.9;

export function requireFewLevels(check: Check, what: string, count: number): void {
  if (count > MAX_LEVELS)
    throw check.error('ERR_TOO_LARGE', `expected ${what} to have at most ${MAX_LEVELS} distinct values; got more`);
}

export function requireRoomForLevels(check: Check, what: string, count: number): void {
  requireFewLevels(check, what, count);
  requireHeap(check, `the levels of ${what}`, count * HEAP_BYTES_PER_LEVEL);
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
  #nextCheck = LEVELS_AT_FIRST_CHECK;

  constructor(
    private readonly check: Check = new Check('factor'),
    private readonly what: string = 'a column',
  ) {}

  #add(value: Value): number {
    const count = this.values.length;
    if (count >= this.#nextCheck) {
      requireRoomForLevels(this.check, this.what, count + 1);
      this.#nextCheck = Math.min(2 * count, MAX_LEVELS);
    }
    return this.values.push(value) - 1;
  }

  codeOf(value: Value): number {
    const known = this.#codes.get(value);
    if (known !== undefined) return known;
    const code = this.#add(value);
    this.#codes.set(value, code);
    return code;
  }

  /**
   * As `codeOf`, but stops hashing once the column looks like ids, so `values` may then repeat.
   * @param seen How many values have come before.
   */
  positionOf(value: Value, seen: number): number {
    const count = this.values.length;
    const areIds = count >= MIN_IDS && count >= MIN_SHARE_OF_IDS * seen && count < MAX_LEVELS / 4;
    return areIds ? this.#add(value) : this.codeOf(value);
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

/** Keeps the levels that occur, and rewrites the codes. */
export function dropUnusedInPlace({ codes, levels }: Coded): Coded {
  const newCodes = new Int32Array(levels.length).fill(MISSING);
  for (let i = 0; i < codes.length; i++) if (codes[i] !== MISSING) newCodes[codes[i]] = 0;
  const used: string[] = [];
  for (let code = 0; code < levels.length; code++)
    if (newCodes[code] !== MISSING) newCodes[code] = used.push(levels[code]) - 1;
  return used.length === levels.length ? { codes, levels } : { codes: recodeInPlace(codes, newCodes), levels: used };
}

let english: Intl.Collator | undefined;

/** English order. Ties, such as the two encodings of é, are broken by code unit, so the order of rows cannot matter. */
export function compareText(a: string, b: string): number {
  english ??= new Intl.Collator('en');
  return english.compare(a, b) || (a < b ? -1 : 1);
}

/** Distinct levels, and the position among them of each of the labels that they came from. */
export interface Recoding {
  readonly levels: readonly string[];
  readonly newCodes: readonly number[];
}

/** Sorts distinct values. Neighbours with one label become one level. */
export function* sortLevels<Value>(
  values: readonly Value[],
  compare: (a: Value, b: Value) => number,
  label: (value: Value) => string,
): Steps<Recoding> {
  const newCodes = yield* mapInSlices(values, (_, code) => code);
  const order = yield* sortInSlices(newCodes, (a, b) => compare(values[a], values[b]));
  const levels: string[] = [];
  yield* inSlices(order.length, (from, to) => {
    for (let k = from; k < to; k++) {
      const level = label(values[order[k]]);
      if (level !== levels.at(-1)) levels.push(level);
      newCodes[order[k]] = levels.length - 1;
    }
  });
  return { levels, newCodes };
}

/** The labels, which may repeat, in the order in which they first come. */
export function* distinctLabels(labels: readonly string[], distinct: Distinct<string>): Steps<Recoding> {
  return { newCodes: yield* mapInSlices(labels, (label) => distinct.codeOf(label)), levels: distinct.values };
}

/** The distinct labels, in English order. */
export function* sortLabels(labels: readonly string[], distinct: Distinct<string> = new Distinct()): Steps<Recoding> {
  const found = yield* distinctLabels(labels, distinct);
  const { levels, newCodes } = yield* sortLevels(found.levels, compareText, String);
  return { levels, newCodes: yield* mapInSlices(found.newCodes, (code) => newCodes[code]) };
}

/** Makes labels distinct levels in English order, and rewrites `codes`. */
export function collate({ codes, levels: labels }: Coded, distinct?: Distinct<string>): Coded {
  const { levels, newCodes } = withoutPauses(sortLabels(labels, distinct));
  return { codes: recodeInPlace(codes, newCodes), levels };
}

const numberLevels = new WeakSet<readonly string[]>();

/** Whether these very levels were made from numbers, and so belong in numeric order among others like them. */
export function areFromNumbers(levels: readonly string[]): boolean {
  return numberLevels.has(levels);
}

/**
 * Levels ascend. As in R, numbers that agree to 15 digits share a level.
 * @param exact Integers that stand for the values of their rows, and are labelled with all their digits.
 */
export function* codingNumbers(
  values: Float64Array,
  label: (value: number) => string = numberToText,
  exact?: readonly (bigint | undefined)[],
): Steps<Coded> {
  const codes = new Int32Array(values.length);
  const distinct = new Distinct<number | bigint>();
  yield* inSlices(codes.length, (from, to) => {
    for (let i = from; i < to; i++)
      codes[i] = Number.isNaN(values[i]) ? MISSING : distinct.codeOf(exact?.[i] ?? values[i]);
  });
  const { levels, newCodes } = yield* sortLevels(distinct.values, compareNumbers, (value) =>
    typeof value === 'bigint' ? String(value) : label(value),
  );
  if (label === numberToText) numberLevels.add(levels);
  return { codes: recodeInPlace(codes, newCodes), levels };
}

export function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : Number(a > b);
}
