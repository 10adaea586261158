// Parquet, a page at a time, so that neither memory nor the event loop depends on the size of a row group.
import type { ColumnMetaData, FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { parquetSchema } from 'hyparquet/src/metadata.js';
import { describe } from '../../checks/describe.js';
import type { Steps } from '../../native/steps.js';
import { asDamage } from '../damage.js';
import {
  type Batch,
  type Cells,
  type Field,
  isTextual,
  type Remark,
  type TableFormat,
  type TypedTable,
  type UnsupportedField,
} from '../format.js';
import { pandasIndexIn } from '../pandas-index.js';
import type { TableFile } from '../table-file.js';
import { unpackerFor } from './codecs.js';
import { type Column, ColumnReader } from './column-reader.js';
import { readFooter } from './footer.js';
import { type Hint, readHints } from './hints.js';
import { Pages } from './pages.js';
import { columnType } from './types.js';

/** 16 MiB of numbers. */
const CELLS_PER_BATCH = 2 ** 21;
const MIN_BATCH_ROWS = 2 ** 8;
const MAX_BATCH_ROWS = 2 ** 17;
/** How many bytes are read ahead for all the columns together, and at most for one. */
const READ_BYTES = 2 ** 24;
const MAX_READ_BYTES = 2 ** 20;
/** This many columns are read at once, so that one can be decoded while the others wait for the disk or for zlib. */
const COLUMNS_AT_ONCE = 3;

function countLeaves({ element, children }: SchemaTree): number {
  return children.reduce(
    (sum, child) => sum + countLeaves(child),
    element.type === undefined || children.length > 0 ? 0 : 1,
  );
}

/** Why a column's pages cannot be read, in the words of `UnsupportedField.holds`. */
function obstacleIn(groups: readonly RowGroup[], leaf: number): string | undefined {
  for (const { columns } of groups) {
    const { meta_data: chunk, crypto_metadata: key, file_path: path } = columns[leaf];
    if (key !== undefined) return 'encrypted data';
    if (path) return `only a reference to the file ${describe(path)}`;
    if (chunk === undefined) throw new Error('its footer lacks a column');
    if (unpackerFor(chunk.codec) === undefined) return `data compressed with ${chunk.codec ?? 'an unknown method'}`;
  }
  return undefined;
}

class ParquetTable implements TypedTable {
  readonly fields: (Field | UnsupportedField)[] = [];
  readonly rowNames: number | undefined;
  readonly rows: number;
  readonly #remarks = new Map<string | undefined, Remark>();
  readonly #groups: readonly RowGroup[];
  /** By the position of the field, with its position among a row group's columns. */
  readonly #columns: (Column & { leaf: number })[] = [];

  constructor(
    private readonly file: TableFile,
    footer: FileMetaData,
    trees: readonly SchemaTree[],
    hints: readonly Hint[] | undefined,
  ) {
    const leaves = trees.map(countLeaves);
    const width = leaves.reduce((sum, count) => sum + count, 0);
    this.#groups = footer.row_groups;
    this.rows = this.#groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    const isSound = ({ columns, num_rows: rows }: RowGroup): boolean => columns.length === width && rows >= 0;
    if (!this.#groups.every(isSound) || this.rows !== Number(footer.num_rows))
      throw new Error('its footer contradicts itself');
    const asText = new Set(file.settings.text);
    for (let position = 0, leaf = 0; position < trees.length; leaf += leaves[position++])
      this.#addField(trees[position], leaf, hints?.[position] ?? {}, asText.has(trees[position].element.name));
    if (hints === undefined)
      this.#remark(undefined, 'has a note on its types that cannot be read, so any factor is read as text');
    this.rowNames = pandasIndexIn(this.fields);
  }

  get remarks(): Remark[] {
    return [...this.#remarks.values()];
  }

  #remark(column: string | undefined, problem: string, isGuess: boolean = false): void {
    this.#remarks.set(column, { column, message: `${this.file.label} ${problem}`, isGuess });
  }

  #addField(tree: SchemaTree, leaf: number, hint: Hint, isText: boolean): void {
    const { element } = tree;
    const { name } = element;
    const type = columnType(tree, hint, isText);
    const holds = typeof type === 'string' ? type : obstacleIn(this.#groups, leaf);
    if (typeof type === 'string' || holds !== undefined) {
      this.fields.push({ name, type: 'unsupported', holds: holds as string });
      return;
    }
    if (hint.categories !== undefined && !isTextual(type.type))
      this.#remark(
        name,
        `keeps no levels for the categorical column ${describe(name)}, which is not text; use factor()`,
        true,
      );
    const onBadText = (): void =>
      this.#remark(name, `has bytes that are not UTF-8 in column ${describe(name)}, which are read as \ufffd`);
    this.#columns[this.fields.length] = { ...type, element, leaf, levels: hint.levels, onBadText };
    this.fields.push({ name, type: type.type });
  }

  async *batches(positions: readonly number[]): AsyncGenerator<Batch> {
    const columns = positions.map((position) => this.#columns[position]);
    const batchRows = Math.min(MAX_BATCH_ROWS, Math.max(MIN_BATCH_ROWS, Math.floor(CELLS_PER_BATCH / columns.length)));
    if (columns.some(({ levels }) => levels !== undefined)) yield levelsBatch(columns);
    let done = 0;
    for (const group of this.#groups) {
      const groupRows = Number(group.num_rows);
      const pages = columns.map((column) => this.#pagesOf(column, group, columns.length));
      await Pages.readShort(this.file, pages);
      const readers = columns.map((column, k) => new ColumnReader(this.file, column, pages[k], groupRows));
      let first = 0;
      // A group without rows may still have a factor's levels.
      do {
        const rows = Math.min(batchRows, groupRows - first);
        const cells = await this.#forEach(columns, (k) => readers[k].read(rows));
        first += rows;
        done += rows;
        if (rows > 0) this.file.report(done / this.rows);
        yield { rows, columns: cells };
      } while (first < groupRows);
    }
  }

  #pagesOf(column: Column & { leaf: number }, group: RowGroup, count: number): Pages {
    const chunk = group.columns[column.leaf].meta_data as ColumnMetaData;
    if (chunk.type !== column.element.type || chunk.num_values !== group.num_rows)
      throw new Error('its footer contradicts itself');
    return new Pages(this.file, chunk, Math.min(MAX_READ_BYTES, Math.ceil(READ_BYTES / count)));
  }

  /** Where several columns fail, the error is the first one's, and no read is left running. */
  async #forEach(columns: readonly Column[], read: (position: number) => Steps<Cells>): Promise<Cells[]> {
    const cells = new Array<Cells>(columns.length);
    const failures = new Map<number, unknown>();
    let next = 0;
    const { file } = this;
    function* work(): Steps<void> {
      while (next < columns.length && failures.size === 0) {
        const k = next++;
        try {
          cells[k] = yield* read(k);
        } catch (error) {
          failures.set(k, asDamage(error, file, 'Parquet file', `column ${describe(columns[k].element.name)}`));
        }
      }
    }
    // Only the signal makes one of them reject.
    await Promise.allSettled(Array.from({ length: COLUMNS_AT_ONCE }, () => file.run(work())));
    file.signal?.throwIfAborted();
    if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
    return cells;
  }
}

/** A batch without rows that holds the levels from the footer, so that they come first and in that order. */
function levelsBatch(columns: readonly Column[]): Batch {
  const cellsOf = ({ type, levels = [] }: Column): Cells =>
    isTextual(type) ? { codes: new Int32Array(0), levels } : new Float64Array(0);
  return { rows: 0, columns: columns.map(cellsOf) };
}

export const parquet: TableFormat = {
  options: [],
  async open(file) {
    const footer = await readFooter(file);
    const { children: trees } = parquetSchema(footer);
    // A table of doubles needs no hints, so the Arrow library is not loaded for it.
    const mayHaveHints = trees.some(({ element }) => element.type !== 'DOUBLE');
    const names = trees.map(({ element }) => element.name);
    if (names.some((name) => typeof name !== 'string')) throw new Error('its footer has a column without a name');
    return new ParquetTable(file, footer, trees, mayHaveHints ? await readHints(file, footer, names) : []);
  },
};
