/** One form of data, seen as columns that are not yet checked or converted. */
export interface Source {
  readonly rows: number;
  names(): readonly string[];
  /** Undefined where there is no such column. */
  column(name: string): unknown;
}
