import type { TypedCells } from './cells.js';
import type { Factor } from './factor.js';
import type { MatrixColumn } from './matrix-column.js';

/** An array that starts with a string, of which nothing more has been read. It may be the caller's own. */
export interface Strings {
  readonly kind: 'strings';
  readonly cells: ArrayLike<unknown>;
  /** The column, in errors. */
  readonly what: string;
}

export type SourceColumn = TypedCells | Factor | Strings | MatrixColumn;

/** One form of data. */
export interface ColumnSource {
  readonly rows: number;
  names(): readonly string[];
  /** Undefined where there is no such column. `what` names it in errors. */
  read(name: string, what: string): SourceColumn | undefined;
}
