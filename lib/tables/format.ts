// What a file format implements. It only decodes: the options, the columns' final form and the joining of files are shared.
import type { CsvInput } from '../csv/files.js';
import type { Coded } from '../data/levels.js';
import type { TableOptions } from './options.js';
import type { TableFile } from './table-file.js';

/**
 * What a column holds, and so what its `Cells` are.
 *
 * | type | cells |
 * | --- | --- |
 * | numbers | A Float64Array, with NaN for a missing cell. |
 * | integers | The same; or, for a batch with a value beyond ±2⁵³, every value's exact digits as `Coded`. |
 * | booleans | A Float64Array of 1, 0 and NaN. |
 * | instants | A Float64Array of milliseconds since 1970. |
 * | dates | The same, for days and clock times that have no zone, taken as UTC. |
 * | nulls | A Float64Array of NaN. It fits whatever another file has in this column. |
 * | text | `Coded`. Its levels may be in any order, repeat, or be unused. |
 * | categories, ordered | `Coded`, whose levels keep their order, used or not. A later batch may add some. |
 */
export type FieldType =
  'numbers' | 'integers' | 'booleans' | 'instants' | 'dates' | 'nulls' | 'text' | 'categories' | 'ordered';

export const isTextual = (type: FieldType): boolean => type === 'text' || type === 'categories' || type === 'ordered';

export type Cells = Float64Array | Coded;

/** A column that can be read. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  /** For text that was meant as numbers: what a formula throws if it takes the column as it is. */
  readonly fault?: string | undefined;
}

/** A column that is left out, and listed as a problem. */
export interface UnsupportedField {
  readonly name: string;
  readonly type: 'unsupported';
  /** Continues "column 'x' is left out, since it holds": "lists". */
  readonly holds: string;
}

/** Some consecutive rows. Their numbers and codes pass to the caller, who may write to them. */
export interface Batch {
  readonly rows: number;
  /** One for each column that was asked for, in that order. */
  readonly columns: readonly Cells[];
}

/** Something that the user should know about how a file was read. */
export interface Remark {
  /** Where it is given, the remark is dropped unless this column is read. */
  readonly column?: string | undefined;
  readonly line?: number | undefined;
  /** A whole clause, which names the file. */
  readonly message: string;
  /** The option `strict` refuses any remark but a guess. */
  readonly isGuess: boolean;
  /** Whether it is also the column's fault, which an error may repeat. */
  readonly isFault?: boolean;
}

/** A table whose file says what each column holds. */
export interface TypedTable {
  /** Names may repeat or be empty. */
  readonly fields: readonly (Field | UnsupportedField)[];
  /** The position of the field that holds R's row names or pandas's index, and is no column of the data. */
  readonly rowNames?: number | undefined;
  /** Where it is known without reading them. It lets the columns be allocated once. */
  readonly rows?: number | undefined;
  /** Looked at after the last batch. */
  readonly remarks?: readonly Remark[];
  /**
   * One pass over the rows, which may be repeated. It need give no batch for a table without rows.
   * @param positions Of the fields to read. There may be none, to count the rows.
   */
  batches(positions: readonly number[]): AsyncIterable<Batch>;
}

/** A table that goes through the CSV reader, for its rules of layout and of columns. */
export interface DelimitedTable {
  readonly input: CsvInput;
  readonly remarks?: readonly Remark[] | undefined;
}

/** The columns that a sheet holds as dates. */
export const datesIn = ({ input }: DelimitedTable): readonly string[] => input.settings?.isoDates ?? [];

export interface TableFormat {
  /** Those that it takes beside the ones that every format does. Giving any other is an error. */
  readonly options: readonly (keyof TableOptions)[];
  /**
   * Anything but an EigenstatError, an error of the system or the signal's reason that is thrown here or by `batches`
   * is taken for a library's complaint, and reported as damage to the file.
   */
  open(file: TableFile): Promise<TypedTable | DelimitedTable>;
}
