// Arrow IPC, as a file (Feather) or as a stream. The whole is held in memory, and converted in slices.
import { type Field as ArrowField, type DataType, Type } from '@uwdata/flechette';
import { describe } from '../../checks/describe.js';
import { type Coded, Distinct, MISSING } from '../../data/levels.js';
import { numberToText } from '../../data/number-text.js';
import { mapInSlices } from '../../data/slices.js';
import { isoText } from '../../dates/write.js';
import { pause, type Steps, waitFor } from '../../native/steps.js';
import { asDamage } from '../damage.js';
import type { Batch, Cells, Field, FieldType, TableFormat, TypedTable, UnsupportedField } from '../format.js';
import { pandasIndexIn } from '../pandas-index.js';
import type { TableFile } from '../table-file.js';
import { type BatchShape, type Framed, frame } from './framing.js';
import { PackedBuffers } from './packed.js';
import { type Chunk, type ColumnType, columnType, requireSoundBuffers, Slice } from './types.js';

/** How many rows of a column are converted between pauses. */
const SLICE_ROWS = 2 ** 15;

interface Column {
  readonly what: string;
  /** Of a dictionary's entries, where it has one. */
  readonly type: ColumnType;
  readonly chunks: readonly Chunk[];
}

function countNodes(type: DataType): number {
  const children: readonly ArrowField[] = 'children' in type ? type.children : [];
  return children.reduce((sum, child) => sum + countNodes(child.type), 1);
}

function labelOf(cells: Cells, row: number, type: FieldType): string | undefined {
  if ('codes' in cells) return cells.levels[cells.codes[row]];
  const value = cells[row];
  if (Number.isNaN(value)) return undefined;
  if (type === 'booleans') return value === 1 ? 'TRUE' : 'FALSE';
  return type === 'dates' || type === 'instants' ? isoText(value, type === 'dates') : numberToText(value);
}

class ArrowTable implements TypedTable {
  readonly fields: (Field | UnsupportedField)[] = [];
  readonly rowNames: number | undefined;
  readonly rows: number;
  readonly #columns: Column[] = [];
  readonly #shapes: readonly BatchShape[];
  readonly #packed: PackedBuffers;
  /** For each dictionary, the codes of its entries. */
  readonly #dictionaries = new Map<unknown, Coded>();

  constructor(
    private readonly file: TableFile,
    { shapes, pieces }: Framed,
  ) {
    this.#shapes = shapes;
    this.#packed = new PackedBuffers(file);
    const table = this.#packed.decodeTable(pieces);
    const { fields } = table.schema;
    const nodes = fields.reduce((sum, { type }) => sum + countNodes(type), 0);
    if (shapes.some((shape) => shape.nodes !== nodes || shape.rows < 0))
      throw new Error('a batch does not fit its schema');
    for (const [position, { name, type: stored }] of fields.entries()) {
      const chunks = table.getChildAt(position).data as unknown as Chunk[];
      if (chunks.some(({ length }, i) => length !== shapes[i].rows)) throw new Error('its columns differ in length');
      const isCoded = stored.typeId === Type.Dictionary;
      const type = columnType(isCoded ? stored.dictionary : stored);
      if (typeof type === 'string') this.fields.push({ name: name ?? '', type: 'unsupported', holds: type });
      else {
        this.fields.push({ name: name ?? '', type: isCoded ? (stored.ordered ? 'ordered' : 'categories') : type.type });
        this.#columns[position] = { what: `column ${describe(name)}`, type, chunks };
      }
    }
    this.rows = shapes.reduce((sum, { rows }) => sum + rows, 0);
    this.rowNames = pandasIndexIn(this.fields);
  }

  async *batches(positions: readonly number[]): AsyncGenerator<Batch> {
    let done = 0;
    for (const [batch, shape] of this.#shapes.entries()) {
      // A batch without rows may still have a factor's levels.
      for (let from = 0; from === 0 || from < shape.rows; from += SLICE_ROWS) {
        const rows = Math.min(SLICE_ROWS, shape.rows - from);
        const columns = await this.file.run(this.#readSlices(positions, batch, from, rows));
        done += rows;
        if (rows > 0) this.file.report(done / this.rows);
        yield { rows, columns };
      }
      await new Promise(setImmediate);
    }
  }

  *#readSlices(positions: readonly number[], batch: number, from: number, rows: number): Steps<Cells[]> {
    const cells: Cells[] = [];
    for (const position of positions) {
      const column = this.#columns[position];
      const chunk = column.chunks[batch];
      try {
        const slice = yield* this.#slice(column, chunk, from, rows);
        cells.push(chunk.dictionary ? decodeKeys(slice, yield* this.#entries(column, chunk)) : column.type.read(slice));
      } catch (error) {
        throw asDamage(error, this.file, 'Arrow file', column.what);
      }
      yield* pause();
    }
    return cells;
  }

  *#slice({ what }: Column, chunk: Chunk, from: number, rows: number): Steps<Slice> {
    if (from === 0) {
      yield* waitFor(this.#packed.fill([chunk.validity, chunk.offsets, chunk.values, ...(chunk.data ?? [])]));
      requireSoundBuffers(chunk);
    }
    return new Slice(this.file.check, what, chunk, from, rows);
  }

  /** The levels are in the dictionary's order. It may repeat a value, or hold a null. */
  *#entries(column: Column, { dictionary }: Chunk): Steps<Coded> {
    const known = this.#dictionaries.get(dictionary);
    if (known !== undefined) return known;
    const levels = new Distinct<string>(this.file.check, column.what);
    const codes: number[] = [];
    for (const chunk of (dictionary?.data ?? []) as Chunk[]) {
      for (let from = 0; from < chunk.length; from += SLICE_ROWS) {
        const slice = yield* this.#slice(column, chunk, from, Math.min(SLICE_ROWS, chunk.length - from));
        const cells = column.type.read(slice);
        const labels = yield* mapInSlices({ length: slice.length }, (_, row) => labelOf(cells, row, column.type.type));
        for (const label of labels) codes.push(label === undefined ? MISSING : levels.codeOf(label));
      }
    }
    const entries = { codes: Int32Array.from(codes), levels: levels.values };
    this.#dictionaries.set(dictionary, entries);
    return entries;
  }
}

function decodeKeys(slice: Slice, { codes: entries, levels }: Coded): Coded {
  const keys = slice.numbers();
  const codes = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) {
    if (keys[row] < 0 || keys[row] >= entries.length) throw new Error('a key is beyond its dictionary');
    codes[row] = Number.isNaN(keys[row]) ? MISSING : entries[keys[row]];
  }
  return { codes, levels };
}

export const arrow: TableFormat = {
  options: [],
  async open(file) {
    if (file.head.toString('latin1', 0, 4) === 'FEA1')
      throw file.error('is a Feather file of version 1; write it again as version 2, or as Parquet');
    return new ArrowTable(file, await file.run(frame(file, await file.all())));
  },
};
