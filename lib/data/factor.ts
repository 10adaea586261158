import { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { guardMethods } from '../checks/receiver.js';
import { requireHeapRoom } from '../matrix/convert.js';
import { INSPECT } from '../matrix/format.js';
import { requireNotDetached } from '../matrix/storage.js';
import { isArrayLike } from '../matrix/vectors.js';
import { type Cell, type TypedCells, toCoded } from './cells.js';
import { rowName } from './chunk-check.js';
import { readColumn } from './column.js';
import { formatFactor } from './format-factor.js';
import { Distinct, dropUnusedInPlace, MISSING, relevelInPlace, requireFewLevels } from './levels.js';
import { numberToText } from './number-text.js';

const CONSTRUCTOR_KEY = Symbol();

/** Whether a Factor is from a file; undefined for any other object. A WeakMap would slow each garbage collection. */
let fromFileFlagOf: (value: object) => boolean | undefined;
let faultIn: (factor: Factor) => string | undefined;

/**
 * Takes over `codes` and `levels`, which are known to be sound, and freezes `levels`.
 * @internal
 */
export function factorOf(codes: Int32Array, levels: readonly string[], ordered: boolean, fromFile = false): Factor {
  return Reflect.construct(Factor, [CONSTRUCTOR_KEY, codes, levels, ordered, fromFile]);
}

/**
 * A file's column of text that was meant as numbers, as measurements with a stray word were. Using it is an error.
 * @param fault Names the line and the cell, and what would put them right.
 * @internal
 */
export function withFault({ codes, levels }: Factor, fault: string): Factor {
  return Reflect.construct(Factor, [CONSTRUCTOR_KEY, codes, levels, false, true, fault]);
}

/** @internal */
export function faultOf(factor: Factor): string | undefined {
  return faultIn(factor);
}

/**
 * Refuses a column that has a fault.
 * @internal
 */
export function requireNoFault(check: Check, fault: string | undefined): void {
  if (fault !== undefined) throw check.error('ERR_FILE_FORMAT', fault);
}

/**
 * Other rows of the same column. Takes over `codes`.
 * @internal
 */
export function withCodes(factor: Factor, codes: Int32Array): Factor {
  const { levels, ordered } = factor;
  return Reflect.construct(Factor, [CONSTRUCTOR_KEY, codes, levels, ordered, isFromFile(factor), faultOf(factor)]);
}

/**
 * Whether the factor is a file's column of text, and not one that the user made.
 * @internal
 */
export function isFromFile(factor: Factor): boolean {
  return fromFileFlagOf(factor) === true;
}

/**
 * False for an object that only borrows the prototype.
 * @internal
 */
export function isFactor(value: unknown): value is Factor {
  return typeof value === 'object' && value !== null && fromFileFlagOf(value) !== undefined;
}

/** A categorical column, like R's factor. Create it with `factor()`. */
export class Factor {
  /** The categories, in order. With treatment contrasts, the first level is the baseline. */
  readonly levels: readonly string[];
  /** Each value's position in `levels`; −1 is missing. */
  readonly codes: Int32Array;
  /** Whether the levels have a meaningful order. An ordered factor gets polynomial contrasts. */
  readonly ordered: boolean;
  readonly #isFromFile: boolean;
  readonly #fault: string | undefined;

  private constructor(
    key: symbol,
    codes: Int32Array,
    levels: readonly string[],
    ordered: boolean,
    fromFile: boolean,
    fault?: string,
  ) {
    if (key !== CONSTRUCTOR_KEY) throw new Check('Factor').error('ERR_TYPE', 'expected factor(values); got new Factor');
    this.levels = Object.freeze(levels);
    this.codes = codes;
    this.ordered = ordered;
    this.#isFromFile = fromFile;
    this.#fault = fault;
    Object.freeze(this);
  }

  static {
    fromFileFlagOf = (value) => (#isFromFile in value ? value.#isFromFile : undefined);
    faultIn = (factor) => factor.#fault;
    guardMethods('Factor', Factor.prototype, isFactor);
  }

  /** A copy of the values as their levels, with null for a missing one. */
  toArray(): (string | null)[] {
    const check = new Check('Factor.toArray');
    requireNotDetached(check, 'the factor', this.codes);
    requireHeapRoom(check, { rows: 1, cols: this.codes.length }, 'codes');
    return Array.from(this.codes, (code) => this.levels[code] ?? null);
  }

  /** What `console.log` shows: the first values and the levels. */
  toString(): string {
    return this.#format(0);
  }

  #format(depth: number | null): string {
    return formatFactor(this, depth);
  }

  /** @internal */
  [INSPECT](depth: number | null): string {
    return this.#format(depth);
  }

  /** @internal */
  get [Symbol.toStringTag](): string {
    return 'Factor';
  }
}

/**
 * A user can overwrite a Factor's codes.
 * @internal
 */
export function requireSoundCodes(check: Check, what: string, { codes, levels }: Factor): void {
  requireNotDetached(check, what, codes);
  const count = levels.length;
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] >= MISSING && codes[row] < count) continue;
    throw check.error(
      'ERR_DATA',
      `expected ${what} to have codes from -1 to ${count - 1}; got ${codes[row]} in ${rowName(check, row)}`,
    );
  }
}

function readValues(check: Check, values: unknown): TypedCells {
  if (isFactor(values)) {
    requireSoundCodes(check, 'values', values);
    return { kind: 'categories', codes: values.codes.slice(), levels: values.levels, ordered: values.ordered };
  }
  const cells = readColumn(check, 'values', values);
  if (cells !== undefined) return cells;
  throw check.mismatch('ERR_TYPE', 'values', 'an array', values);
}

function checkLevels(check: Check, given: unknown): string[] {
  if (!isArrayLike(given)) throw check.mismatch('ERR_TYPE', 'levels', 'an array of strings or numbers', given);
  requireNotDetached(check, 'levels', given);
  requireFewLevels(check, 'levels', given.length);
  const levels = new Set<string>();
  for (let i = 0; i < given.length; i++) {
    const level = given[i];
    if (typeof level !== 'string' && (typeof level !== 'number' || Number.isNaN(level)))
      throw check.mismatch('ERR_TYPE', `levels[${i}]`, 'a string or a number', level);
    const label = typeof level === 'number' ? numberToText(level) : level;
    if (levels.has(label)) throw check.error('ERR_VALUE', `expected distinct levels; got ${describe(label)} twice`);
    levels.add(label);
  }
  return [...levels];
}

/** The options of `factor`. */
export interface FactorOptions {
  /** The levels, in order. As in R, a value that is not among them becomes missing. */
  levels?: readonly (string | number)[] | undefined;
  /** Whether the levels have a meaningful order. It is false by default, unless `values` is an ordered factor. */
  ordered?: boolean | undefined;
}

/**
 * Makes a categorical column, as R's `factor`. By default the levels are the values that occur: numbers ascending,
 * dates ascending and written in UTC, text in English order whatever the machine's locale, and FALSE before TRUE.
 * @throws `ERR_DATA` for values of mixed types.
 * @example
 * factor(['low', 'high', null, 'low'], { levels: ['low', 'high'] }).codes; // [0, 1, -1, 0]
 */
export function factor(values: ArrayLike<Cell> | Factor, options?: FactorOptions): Factor {
  refuseExtra('factor', 2, arguments);
  const check = new Check('factor');
  const given = check.options(options, ['levels', 'ordered']);
  const cells = readValues(check, values);
  const ordered = check.flag('ordered', given.ordered) ?? (cells.kind === 'categories' && cells.ordered);
  const found = toCoded(cells, new Distinct(check, 'values'));
  if (given.levels === undefined && cells.kind !== 'categories') return factorOf(found.codes, found.levels, ordered);

  const { codes, levels } =
    given.levels === undefined ? dropUnusedInPlace(found) : relevelInPlace(found, checkLevels(check, given.levels));
  return factorOf(codes, levels, ordered);
}
