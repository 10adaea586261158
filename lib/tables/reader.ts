import type { CsvFiles, CsvFilesOptions } from '../csv/files.js';
import type { TableOptionName, TableOptions } from './options.js';

export interface TableFilesOptions extends Omit<CsvFilesOptions, 'optionName'>, Pick<TableOptions, 'sheet'> {
  optionName?: TableOptionName;
  /** In place of `missing`, for the formats that mark their own missing cells. */
  typedMissing?: readonly string[] | undefined;
}

/** As the methods of CsvFiles. */
export interface TableReader extends Pick<CsvFiles, 'readAll' | 'chunks' | 'confirmChunks'> {
  /** Every column's name, wanted or not. */
  header(): Promise<string[]>;
}
