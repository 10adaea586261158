// The columns of the data as values, and the copy that an async call takes of them.

import { isSharedArrayBuffer } from 'node:util/types';
import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { type DateCells, type Labels, readLabels } from '../data/cells.js';
import { faultOf, isFromFile } from '../data/factor.js';
import { scratchCodes } from '../data/scratch.js';
import type { Strings } from '../data/source.js';
import type { RawColumn, Table } from '../data/table.js';
import { UTC } from '../dates/zone.js';
import { allocate, allocateIndices } from '../matrix/storage.js';
import type { ColumnArray } from '../native/expression-kernels.js';
import { requireHeap } from '../native/room.js';
import { runSteps } from '../native/steps.js';
import { datesOf } from './dates/times.js';
import { type LazyColumn, stored, storedColumns } from './lazy/columns.js';
import { evaluateRows, type Target } from './lazy/program.js';
import { Runner } from './lazy/runner.js';
import { MAX_COLUMNS } from './limits.js';
import { quoteName } from './syntax/deparse.js';
import type { Value } from './values.js';

/** The array of a column that the caller could still write to. Shared memory is read in place, as by every kernel. */
function callersArray(column: RawColumn): ColumnArray | undefined {
  if (column.kind === 'factor') return column.factor.codes;
  if (!('values' in column) || column.isCopy) return undefined;
  return isSharedArrayBuffer(column.values.buffer) ? undefined : column.values;
}

function widthOfColumn(column: RawColumn): number {
  return column.kind === 'matrix' ? column.width : 1;
}

/** The dates are in UTC until a scope applies the fit's time zone. */
function datesOfColumn(cells: readonly LazyColumn[], zoning: DateCells['zoning']): Value {
  const x = datesOf({ cells, perRow: true }, zoning === 'mixed' ? 'instants' : zoning, UTC);
  return { ...x, dates: { ...x.dates, isMixed: zoning === 'mixed' } };
}

export class DataColumns {
  readonly runner: Runner;
  /** The arrays that `copy` made, and whether each is known to have no gap. */
  copies: ReadonlyMap<ColumnArray, boolean> | undefined;
  readonly #table: Table<RawColumn>;
  #texts: Map<string, Value> | undefined;
  #copiedCells: Map<RawColumn, readonly LazyColumn[]> | undefined;
  #copiedStrings: Map<RawColumn, readonly unknown[]> | undefined;
  /** Errors met while copying columns. Each is thrown only when the formula uses that column, as in a sync call. */
  #faults: Map<string, unknown> | undefined;

  constructor(check: Check, table: Table<RawColumn>, isAsync: boolean = false) {
    this.runner = new Runner(check, table.rows, isAsync);
    this.#table = table;
  }

  names(): readonly string[] {
    return this.#table.names();
  }

  #column(name: string): RawColumn | undefined {
    if (this.#faults?.has(name)) throw this.#faults.get(name);
    const column = this.#table.column(name);
    if (column === undefined || widthOfColumn(column) <= MAX_COLUMNS) return column;
    const wanted = `at most ${MAX_COLUMNS} columns; got ${widthOfColumn(column)}`;
    throw this.runner.check.error('ERR_TOO_LARGE', `expected column ${describe(name)} of data to have ${wanted}`);
  }

  /** Undefined where there is no such column. */
  get(name: string): Value | undefined {
    const column = this.#column(name);
    if (column?.kind !== 'strings') return column && this.valueOf(column, name);
    this.#texts ??= new Map();
    return this.runner.cached(this.#texts, name, () => this.valueOf(column, name));
  }

  /** Also for a vector that was given as an option. */
  valueOf(column: RawColumn, name: string): Value {
    const copied = this.#copiedCells?.get(column);
    if ('values' in column) {
      const width = widthOfColumn(column);
      const cells = copied ?? storedColumns(column.values, width);
      if (column.kind === 'dates') return datesOfColumn(cells, column.zoning);
      if (column.kind !== 'matrix') return { type: column.kind, cells, perRow: true, long: column.long };
      return { type: 'numeric', cells, perRow: true, columns: width > 1 ? cells.map(() => '') : undefined };
    }
    const origin = quoteName(name);
    const textColumns = [name];
    if (column.kind !== 'factor') {
      const { codes, levels } = column.kind === 'text' ? column : this.#labelsOf(column);
      return {
        type: 'text',
        cells: [stored(codes)],
        perRow: true,
        levels,
        isRaw: true,
        areAllUsed: true,
        origin,
        textColumns,
      };
    }
    const { codes, levels, ordered } = column.factor;
    const fromFile = isFromFile(column.factor);
    const factorType = ordered ? 'ordered' : 'factor';
    const type = column.isText || fromFile ? 'text' : factorType;
    return {
      type,
      cells: copied ?? [stored(codes)],
      perRow: true,
      levels,
      origin,
      textColumns: type === 'text' ? textColumns : undefined,
      isFromFile: fromFile,
      fault: faultOf(column.factor),
    };
  }

  #labelsOf(column: Strings): Labels {
    const { runner } = this;
    const cells = this.#copiedStrings?.get(column) ?? column.cells;
    return runner.compute(readLabels(runner.check, column.what, cells, scratchCodes(runner.check, cells.length)));
  }

  #read(names: Iterable<string>): RawColumn[] {
    const columns: RawColumn[] = [];
    for (const name of names) {
      try {
        const column = this.#column(name);
        if (column !== undefined) columns.push(column);
      } catch (error) {
        this.#faults?.set(name, error);
      }
    }
    return columns;
  }

  /** One array for the columns, which are all numbers or all factors. */
  #targetFor(group: readonly RawColumn[]): Target & { into: ColumnArray } {
    const { check, rows } = this.runner;
    const width = group.reduce((total, column) => total + widthOfColumn(column), 0);
    const into = group[0].kind === 'factor' ? allocateIndices(check, rows * width) : allocate(check, rows, width);
    let first = 0;
    const columns = group.flatMap((column) => {
      const array = callersArray(column) as ColumnArray;
      this.#copiedCells?.set(column, storedColumns(into, widthOfColumn(column), first));
      first += widthOfColumn(column);
      return storedColumns(array, widthOfColumn(column));
    });
    return { columns, into };
  }

  /**
   * Copies at once what the caller could still change of the columns `names`, and of `vectors`.
   * @param leading Those that a design takes as they are. They are laid out as it needs them, so that it can keep the copy.
   */
  copy(leading: readonly string[], names: Iterable<string>, vectors: readonly RawColumn[] = []): void {
    const { check, rows } = this.runner;
    [this.#copiedCells, this.#copiedStrings, this.#faults] = [new Map(), new Map(), new Map()];
    const first = new Set(this.#read(leading).filter((column) => column.kind !== 'logical' && callersArray(column)));
    const groups = [true, false].map((isFactor) => [...first].filter(({ kind }) => (kind === 'factor') === isFactor));
    for (const column of [...this.#read(names), ...vectors]) {
      if (callersArray(column) !== undefined && !first.has(column)) groups.push([column]);
      if (column.kind !== 'strings') continue;
      requireHeap(check, column.what, rows * Float64Array.BYTES_PER_ELEMENT);
      this.#copiedStrings?.set(column, Array.prototype.slice.call(column.cells));
    }
    const targets = groups.filter((group) => group.length > 0).map((group) => this.#targetFor(group));
    const isWhole = runSteps(check, evaluateRows(check, rows, targets)) < 0;
    this.copies = new Map(targets.map(({ into }) => [into, isWhole]));
  }
}
