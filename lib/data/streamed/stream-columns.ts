import type { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { allocate } from '../../matrix/storage.js';
import { type DateCells, readLabels } from '../cells.js';
import { rowName } from '../chunk-check.js';
import { factorOf, faultOf, isFromFile, requireNoFault } from '../factor.js';
import { type Coded, collate, MISSING, relevelInPlace } from '../levels.js';
import { withoutPauses } from '../slices.js';
import type { Strings } from '../source.js';
import type { RawColumn, Table } from '../table.js';
import { LevelOrder } from './level-order.js';

const KINDS = {
  numeric: 'numbers',
  logical: 'booleans',
  dates: 'dates',
  text: 'text',
  factor: 'a factor without an order',
  ordered: 'an ordered factor',
} as const;
/** A number stands for a matrix of that width. */
type Kind = keyof typeof KINDS | number;

export type ChunkColumn = Exclude<RawColumn, Strings>;

/** A number, a date's time, a truth as 0 or 1, a long integer, a label, or a row of a matrix. */
export type KeptCell = number | bigint | string | readonly number[] | undefined;

interface Known {
  kind: Kind;
  /** The row of the column's first value, for messages. Undefined until there is one, and `kind` is then a guess. */
  settledAt: string | undefined;
  /** Whether its first values were a file's text. */
  isFromFile: boolean;
  /** Of all its dates so far. */
  zoning?: DateCells['zoning'];
}

function kindOf(column: ChunkColumn): Kind {
  if (column.kind === 'matrix') return column.width === 1 ? 'numeric' : column.width;
  if (column.kind !== 'factor') return column.kind;
  if (column.isText) return 'text';
  return column.factor.ordered ? 'ordered' : 'factor';
}

function describeKind(kind: Kind): string {
  return typeof kind === 'number' ? `${kind} numbers for each row` : KINDS[kind];
}

export function codedOf(column: ChunkColumn & { kind: 'factor' | 'text' }): Coded {
  return column.kind === 'factor' ? column.factor : column;
}

/** Whether the column's kind is known even if all its values are missing. */
function hasShape(column: ChunkColumn): boolean {
  return 'values' in column ? column.kind === 'matrix' : codedOf(column).levels.length > 0;
}

function firstValue(column: ChunkColumn, rows: number): number {
  if (!('values' in column)) return codedOf(column).codes.findIndex((code) => code !== MISSING);
  const first = column.values.findIndex((value) => !Number.isNaN(value));
  return first < 0 ? first : first % rows;
}

function columnOf(
  check: Check,
  { kind, isFromFile, zoning = 'zoneless' }: Omit<Known, 'settledAt'>,
  cells: ArrayLike<KeptCell>,
  order?: readonly string[],
): ChunkColumn {
  if (kind === 'dates') return { kind, values: Float64Array.from(cells, Number), zoning, isCopy: true };
  if (kind === 'numeric' || kind === 'logical') {
    const exact = Array.from(cells, (cell) => (typeof cell === 'bigint' ? cell : undefined));
    return { kind, values: Float64Array.from(cells, Number), long: exact.some(Boolean) ? { exact } : undefined };
  }
  if (typeof kind === 'number') {
    const rows = cells.length;
    const values = allocate(check, rows, kind);
    for (let k = 0; k < values.length; k++) {
      const cell = cells[k % rows];
      values[k] = typeof cell === 'object' ? cell[Math.floor(k / rows)] : Number.NaN;
    }
    return { kind: 'matrix', values, width: kind };
  }
  const found = withoutPauses(readLabels(check, 'a column', Array.from(cells, asLabel)));
  if (kind === 'text') return found;
  const { codes, levels } = order === undefined ? collate(found) : relevelInPlace(found, order);
  return { kind: 'factor', factor: factorOf(codes, levels, kind === 'ordered', isFromFile), isText: false };
}

/** A cell that was kept before its column's kind was settled is missing. */
function asLabel(cell: KeptCell): string | undefined {
  return typeof cell === 'string' ? cell : undefined;
}

export function cellOf(column: ChunkColumn, row: number): KeptCell {
  if (column.kind === 'matrix' && column.width > 1) {
    const { values, width } = column;
    return Array.from({ length: width }, (_, j) => values[(j * values.length) / width + row]);
  }
  if ('values' in column)
    return (column.kind === 'numeric' ? column.long?.exact[row] : undefined) ?? column.values[row];
  const { codes, levels } = codedOf(column);
  return levels[codes[row]];
}

/** The columns of a stream, each with the one type that it would have if the chunks were joined. */
export class StreamColumns {
  readonly #known = new Map<string, Known>();
  readonly #orders = new Map<string, LevelOrder>();

  has(name: string): boolean {
    return this.#known.has(name);
  }

  names(): Iterable<string> {
    return this.#known.keys();
  }

  isMatrix(name: string): boolean {
    return typeof this.#known.get(name)?.kind === 'number';
  }

  /** Whether no chunk so far has had a value in it. */
  isUnsettled(name: string): boolean {
    return this.#known.get(name)?.settledAt === undefined;
  }

  /**
   * The columns `names` of a chunk. One without values takes the type that it has elsewhere.
   * @param mayLack Whether an absent column counts as missing values, as it does in row objects.
   */
  read(
    check: Check,
    chunk: Table<RawColumn>,
    names: readonly string[],
    mayLack: (name: string) => boolean,
  ): Table<ChunkColumn> {
    const columns = new Map<string, ChunkColumn>();
    for (const name of names) {
      const given = chunk.column(name);
      const column = given?.kind === 'strings' ? withoutPauses(readLabels(check, given.what, given.cells)) : given;
      if (column !== undefined) columns.set(name, this.#conform(check, name, column, chunk.rows));
      else if (mayLack(name)) columns.set(name, this.#blank(check, name, chunk.rows));
      else if (this.has(name))
        throw check.error(
          'ERR_DATA',
          `expected every chunk to have the column ${describe(name)}; the one from ${rowName(check, 0)} lacks it`,
        );
    }
    return { rows: chunk.rows, names: () => chunk.names(), column: (name) => columns.get(name) };
  }

  #blank(check: Check, name: string, rows: number): ChunkColumn {
    return columnOf(check, this.#known.get(name) ?? { kind: 'numeric', isFromFile: false }, new Array(rows));
  }

  #conform(check: Check, name: string, column: ChunkColumn, rows: number): ChunkColumn {
    const kind = kindOf(column);
    const known = this.#known.get(name) ?? { kind: 'numeric', settledAt: undefined, isFromFile: false };
    this.#known.set(name, known);
    if (column.kind === 'dates' && column.zoning !== known.zoning && firstValue(column, rows) >= 0)
      known.zoning = known.zoning === undefined ? column.zoning : 'mixed';
    const conformed = column.kind === 'dates' ? { ...column, zoning: known.zoning ?? column.zoning } : column;
    if (kind === known.kind && known.settledAt !== undefined) return conformed;
    const first = firstValue(column, rows);
    if (known.settledAt === undefined) {
      if (first >= 0 || hasShape(column)) known.kind = kind;
      if (hasShape(column)) known.isFromFile = column.kind === 'factor' && isFromFile(column.factor);
      if (first >= 0) known.settledAt = rowName(check, first);
    }
    if (kind === known.kind) return conformed;
    if (first < 0) return this.#blank(check, name, rows);
    if (column.kind === 'factor') requireNoFault(check, faultOf(column.factor));
    const mixed = [kind, known.kind].sort().join(' and ');
    const hint = mixed === 'factor and text' ? '; give every chunk the same form' : '';
    const wanted = `column ${describe(name)} of data to hold only ${describeKind(known.kind)}, as in ${known.settledAt}`;
    throw check.error('ERR_DATA', `expected ${wanted}; got ${describeKind(kind)} in ${rowName(check, first)}${hint}`);
  }

  /**
   * Notes a factor's levels in one chunk, and gives how many it has had. It is not done for all factors, since one that
   * identifies the rows would fill the memory.
   */
  noteOrder(check: Check, name: string, column: ChunkColumn | undefined): number {
    if (column?.kind !== 'factor' || column.isText) return 0;
    const order = this.#orders.get(name) ?? new LevelOrder(`column ${describe(name)}`);
    this.#orders.set(name, order);
    order.add(check, column.factor);
    return order.size;
  }

  /** A table of rows that were kept from the stream, in which a factor has the levels of the whole. */
  tableOf(check: Check, names: readonly string[], rows: readonly ReadonlyMap<string, KeptCell>[]): Table<ChunkColumn> {
    const columns = new Map<string, ChunkColumn>();
    for (const [name, known] of this.#known) {
      const cells = rows.map((row) => row.get(name));
      columns.set(
        name,
        columnOf(check, known, cells, known.kind === 'text' ? undefined : this.#orders.get(name)?.merged(check)),
      );
    }
    return { rows: rows.length, names: () => names, column: (name) => columns.get(name) };
  }
}
