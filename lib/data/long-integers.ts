// Integers of 16 digits or more, such as a database's ids. A double may not hold them, and R's labels would merge them.
import type { Check } from '../checks/check.js';
import { rowName } from './chunk-check.js';

const FIRST_LONG = 1e15;

/** What a column of numbers keeps beside its doubles. */
export interface LongIntegers {
  /** Undefined in a row that has no long integer. */
  readonly exact: readonly (bigint | undefined)[];
  /** Why the column cannot be used as numbers, where a double does not hold some bigint. */
  readonly fault?: string | undefined;
}

/** Collects a column's long integers as its cells are read. */
export class LongIntegerReader {
  #exact: (bigint | undefined)[] | undefined;
  #fault: string | undefined;

  constructor(
    private readonly check: Check,
    private readonly what: string,
    private readonly rows: number,
  ) {}

  get found(): LongIntegers | undefined {
    return this.#exact && { exact: this.#exact, fault: this.#fault };
  }

  #keep(integer: bigint, row: number): void {
    this.#exact ??= new Array(this.rows);
    this.#exact[row] = integer;
  }

  ofBigint(cell: bigint, row: number): number {
    const value = Number(cell);
    if (Math.abs(value) < FIRST_LONG) return value;
    this.#keep(cell, row);
    if (this.#fault !== undefined || Number.isSafeInteger(value)) return value;
    if (!Number.isFinite(value) || BigInt(value) !== cell)
      this.#fault =
        `expected ${this.what} to hold integers that a double holds exactly; got the bigint ${cell} in ` +
        `${rowName(this.check, row)}. If they are ids, factor() takes them exactly`;
    return value;
  }

  /** Unlike a bigint, a decimal object is meant as a number, so rounding it is not an error. */
  ofNumeral(numeral: string, row: number): number {
    const value = Number(numeral);
    if (Math.abs(value) >= FIRST_LONG && /^-?\d+$/.test(numeral)) this.#keep(BigInt(numeral), row);
    return value;
  }
}

export function requireExact(check: Check, long: Pick<LongIntegers, 'fault'> | undefined): void {
  if (long?.fault !== undefined) throw check.error('ERR_DATA', long.fault);
}
