import { Check, type Unchecked } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import type { Factor } from '../data/factor.js';
import { type Table, withProblems } from '../data/problems.js';
import { ROW_LABELS } from '../data/table.js';
import { ASYNC_OPTIONS, type AsyncOptions, checkAsyncOptions } from '../native/job.js';
import { asPublicShortage } from '../native/room.js';
import { awaitSteps } from '../native/steps.js';
import type { CsvFilesOptions, CsvTable } from './files.js';
import { CSV_OPTIONS, type CsvOptions } from './options.js';
import { recordOf } from './record.js';

/** @internal */
export function checkPath(check: Check, path: unknown): void {
  if (typeof path !== 'string') throw check.mismatch('ERR_TYPE', 'path', 'a string', path);
  if (/[\n\0]/.test(path)) throw check.mismatch('ERR_VALUE', 'path', 'the path of a file, not its text', path);
}

/**
 * What the calls that read a whole file share: their progress, their warnings, and the table's row names and problems.
 * @param readAll Reads the file, with these among its options.
 * @internal
 */
export async function readWholeTable(
  check: Check,
  given: Unchecked<keyof AsyncOptions>,
  readAll: (hooks: Pick<CsvFilesOptions, 'signal' | 'onBytes' | 'onNote'>) => Promise<CsvTable>,
): Promise<Table> {
  const { signal, onProgress } = checkAsyncOptions(check, given);
  let reported = 0;
  const onBytes: CsvFilesOptions['onBytes'] = (done, total) => {
    // A progress of 1 is reported only when the result is ready.
    const fraction = total ? Math.min(Math.floor((100 * done) / total), 99) / 100 : 0;
    if (fraction <= reported) return;
    reported = fraction;
    onProgress?.(fraction);
  };
  const onNote: CsvFilesOptions['onNote'] = (note, severity) => {
    if (severity !== 'routine') process.emitWarning(`${check.name}: ${note}`, 'EigenstatWarning');
  };
  const { names, columns, rowNames, problems } = await readAll({ signal, onBytes, onNote }).catch((thrown: unknown) => {
    throw asPublicShortage(check, thrown);
  });
  let table = columns;
  if (rowNames !== undefined && !(rowNames instanceof Float64Array)) {
    let label = ROW_LABELS;
    while (Object.hasOwn(columns, label)) label += '.1';
    const labelled = recordOf([label, ...names], (name, position) => (position === 0 ? rowNames : columns[name]));
    table = await awaitSteps(check, labelled, { signal });
  }
  signal?.throwIfAborted();
  onProgress?.(1);
  return withProblems(table, problems);
}

/** With the option `dates`, each column that it names is an array of Date, with null where a cell is missing. */
export function readCsv(
  path: string,
  options: CsvOptions & { dates: NonNullable<CsvOptions['dates']> },
): Promise<Table>;
/**
 * Reads a delimited text file, which may be gzipped, into an object of named columns. The file's layout is detected
 * from its first rows, except for what the options specify. A numeric column is a Float64Array. Every other column is a
 * Factor, even a column of TRUE and FALSE. Row names that are text become the column `row.names`, and row numbers are
 * dropped. A doubtful guess, or a word among numbers, is listed by `problems` and emitted as an `EigenstatWarning`.
 * @throws `ERR_FILE_FORMAT` for a malformed or ambiguous file, naming the line and the option that resolves it, and for
 * a file that changes while it is read. Errors of the file system, such as `ENOENT`, pass through unchanged.
 * @example
 * const trees = await readCsv('trees.csv');
 * lm('log(Volume) ~ log(Girth)', trees);
 */
export function readCsv(path: string, options?: CsvOptions): Promise<Record<string, Float64Array | Factor>>;
export async function readCsv(path: string, options?: CsvOptions): Promise<Table> {
  refuseExtra('readCsv', 2, arguments);
  const check = new Check('readCsv');
  checkPath(check, path);
  const given = check.options(options, [...CSV_OPTIONS, ...ASYNC_OPTIONS]);
  const settings = { ...(given as CsvOptions) };
  return readWholeTable(check, given, async (hooks) => {
    const { CsvFiles } = await import('./files.js');
    return new CsvFiles(check, [{ path, label: path }], { ...settings, ...hooks }).readAll();
  });
}
