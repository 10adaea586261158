import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { checkPath, readWholeTable } from '../csv/read-csv.js';
import type { Table } from '../data/problems.js';
import { ASYNC_OPTIONS } from '../native/job.js';
import { checkTableOptions, libraryName, TABLE_OPTIONS, type TableOptions } from './options.js';

/**
 * Reads a table into an object of named columns, from delimited text, Parquet, Arrow IPC, an .xlsx workbook, JSON or
 * JSON Lines. The format is detected from the file's content, whatever its name. Numbers become a Float64Array, text
 * and booleans a Factor, and dates an array of Date. A column that cannot be read, such as a column of lists, is left
 * out and listed by `problems`.
 * @throws `ERR_FILE_FORMAT` for a file that is in another format, encrypted, truncated or damaged, or that changes
 * while it is read, and `ERR_VALUE` for an option that does not apply to its format. Errors of the file system pass
 * through unchanged.
 * @example
 * const trees = await readTable('trees.csv', { columns: ['Girth', 'Volume'] });
 * lm('log(Volume) ~ log(Girth)', trees);
 */
export async function readTable(path: string, options?: TableOptions): Promise<Table> {
  refuseExtra('readTable', 2, arguments);
  const check = new Check('readTable');
  checkPath(check, path);
  const given = check.options(options, [...TABLE_OPTIONS, ...ASYNC_OPTIONS]);
  const stated = { ...(given as TableOptions) };
  const settings = checkTableOptions(check, stated, libraryName);
  return readWholeTable(check, given, async (hooks) => {
    const [{ TableInput }, { TableFiles }] = await Promise.all([import('./source.js'), import('./table-files.js')]);
    const source = await TableInput.identify(check, { path, label: path }, hooks.signal);
    await TableInput.requireSuitable(check, [source], stated, libraryName);
    const typedMissing = stated.missing && settings.missing;
    return new TableFiles(check, [source], { ...settings, typedMissing, ...hooks }).readAll();
  });
}
