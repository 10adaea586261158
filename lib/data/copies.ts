// Copies of what a caller gave, for work that goes on after the call has returned.
import { isTypedArray } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { isMatrix } from '../matrix/matrix.js';
import { allocating, requireHeap } from '../native/room.js';
import { isFactor, withCodes } from './factor.js';
import type { RawColumn, Table } from './table.js';

/** Deep enough for the option `contrasts`: the object, a matrix within it, and that matrix's rows. */
const MAX_DEPTH = 3;

function isPlainObject(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** An option that has been checked, with copies of the vectors and matrices within it. */
export function copyOption(check: Check, value: unknown, depth: number = MAX_DEPTH): unknown {
  if (typeof value !== 'object' || value === null || depth === 0) return value;
  if (isTypedArray(value)) return allocating(check, () => value.slice());
  if (isFactor(value)) return withCodes(value, copyOption(check, value.codes) as Int32Array);
  if (isMatrix(value)) return value.clone();
  if (Array.isArray(value)) {
    requireHeap(check, 'the options', value.length * Float64Array.BYTES_PER_ELEMENT);
    return Array.isArray(value[0]) ? value.map((row) => copyOption(check, row, depth - 1)) : value.slice();
  }
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOption(check, item, depth - 1)]));
}

function copyColumn(check: Check, column: RawColumn): RawColumn {
  if (column.kind === 'factor') return { ...column, factor: copyOption(check, column.factor) as typeof column.factor };
  if (column.kind === 'strings') return { ...column, cells: copyOption(check, column.cells) as ArrayLike<unknown> };
  if (!('values' in column) || column.isCopy) return column;
  return { ...column, values: copyOption(check, column.values) as Float64Array, isCopy: true };
}

/** Data that several frames are made from. Each column is converted once, and `asRawTable` takes this as it is. */
export class KeptTable implements Table<RawColumn> {
  readonly rows: number;
  readonly #names: readonly string[];
  readonly #columns = new Map<string, RawColumn | undefined>();
  readonly #read: (name: string) => RawColumn | undefined;

  /** @param copies Whether to copy each column when it is first read. */
  constructor(check: Check, table: Table<RawColumn>, copies: boolean) {
    this.rows = table.rows;
    this.#names = [...table.names()];
    this.#read = (name) => {
      const column = table.column(name);
      return column && copies ? copyColumn(check, column) : column;
    };
  }

  static is(value: unknown): value is KeptTable {
    return typeof value === 'object' && value !== null && #names in value;
  }

  names(): readonly string[] {
    return this.#names;
  }

  column(name: string): RawColumn | undefined {
    if (!this.#columns.has(name)) this.#columns.set(name, this.#read(name));
    return this.#columns.get(name);
  }
}
