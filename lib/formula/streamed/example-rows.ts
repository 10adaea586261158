import type { Check } from '../../checks/check.js';
import { type ChunkColumn, cellOf, type KeptCell, type StreamColumns } from '../../data/streamed/stream-columns.js';
import type { Table } from '../../data/table.js';
import type { DataColumns } from '../data-columns.js';
import { FACTORS } from '../functions/factors.js';
import { MAX_STREAMED_LEVELS } from '../limits.js';
import { excerpt } from '../syntax/source.js';
import { childrenOf, type Node } from '../syntax/tree.js';

/** The columns whose order of levels can reach the result of `node`. */
function levelSources(node: Node): string[] {
  if (node.kind === 'name') return [node.name];
  const passesOn =
    node.kind === 'call' ? node.name === 'I' || Object.hasOwn(FACTORS, node.name) : node.kind === 'group';
  return passesOn ? childrenOf(node).flatMap(levelSources) : [];
}

/** One chunk, as the formula sees it. */
export interface Chunk {
  readonly check: Check;
  readonly table: Table<ChunkColumn>;
  /** The same columns, as values. */
  readonly data: DataColumns;
  /** The columns that the formula may read. */
  readonly names: readonly string[];
}

/**
 * Keeps one row of a stream for each level that matters. On these few rows, an expression has the same levels in the
 * same order as on the whole stream, so the code for data in memory can also build a stream's schema.
 */
export class ExampleRows {
  readonly #columns: StreamColumns;
  readonly #rows: Map<string, KeptCell>[] = [];

  constructor(columns: StreamColumns) {
    this.#columns = columns;
  }

  /** Gives the row's position among the example rows. */
  keep({ table, names }: Chunk, row: number): number {
    const cells = new Map<string, KeptCell>();
    for (const name of names) {
      const column = table.column(name);
      if (column !== undefined) cells.set(name, cellOf(column, row));
    }
    return this.#rows.push(cells) - 1;
  }

  /**
   * Adds to `seen` the new levels, in the order in which they come. Keeps a row for each, and gives their positions among
   * the example rows.
   * @param operands The expressions that the levels came from.
   * @param firstRows For each level, a row of the chunk, or −1.
   */
  keepNewLevels(
    chunk: Chunk,
    label: string,
    operands: readonly Node[],
    levels: readonly string[],
    firstRows: Int32Array,
    seen: Set<string>,
  ): number[] {
    const { check, table } = chunk;
    const requireFew = (count: number): void => {
      if (count <= MAX_STREAMED_LEVELS) return;
      throw check.error('ERR_TOO_LARGE', `expected at most ${MAX_STREAMED_LEVELS} levels in ${excerpt(label)}`);
    };
    for (const name of operands.flatMap(levelSources))
      requireFew(this.#columns.noteOrder(check, name, table.column(name)));

    const newCodes: number[] = [];
    for (let code = 0; code < levels.length; code++)
      if (firstRows[code] >= 0 && !seen.has(levels[code])) newCodes.push(code);
    const kept: number[] = [];
    for (const code of newCodes.sort((a, b) => firstRows[a] - firstRows[b])) {
      // Text that has not been sorted may list a label twice.
      if (seen.has(levels[code])) continue;
      requireFew(seen.add(levels[code]).size);
      kept.push(this.keep(chunk, firstRows[code]));
    }
    return kept;
  }

  table(check: Check, names: readonly string[]): Table<ChunkColumn> {
    return this.#columns.tableOf(check, names, this.#rows);
  }
}
