import type { TypedCells } from './cells.js';
import type { Factor } from './factor.js';

/** One form of data. */
export interface Source {
  readonly rows: number;
  names(): readonly string[];
  /** Undefined where there is no such column. `what` names it in errors. */
  read(name: string, what: string): TypedCells | Factor | undefined;
}
