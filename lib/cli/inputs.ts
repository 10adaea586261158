import { createReadStream, fstatSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { Check } from '../checks/check.js';
import { type CsvInput, ReadAgain } from '../csv/files.js';
import { EigenstatError } from '../errors.js';
import { isWindows, isWindowsStream, STANDARD_INPUT } from '../files/paths.js';
import { CHANGED, type FileVersion, versionOf } from '../files/unchanged.js';
import { isUnknownColumnError } from '../formula/evaluate.js';
import type { TableFilesOptions, TableReader } from '../tables/reader.js';
import { TableInput } from '../tables/source.js';
import { TableFiles } from '../tables/table-files.js';
import { type CsvFlags, csvOptions, flagOf } from './csv-flags.js';
import { STANDARD } from './destinations.js';
import { cannot, UsageError } from './failure.js';
import { tell, tellOnSuccess } from './output.js';
import { stage } from './progress.js';
import { spool } from './spool.js';

/** The variable that Node takes the folder of temporary files from. */
const TEMPORARY = isWindows ? 'TEMP' : 'TMPDIR';

export type Input = CsvInput;

async function locate(label: string): Promise<Input> {
  const hasStatus = label !== STANDARD && !isWindowsStream(label);
  const file = hasStatus ? await stat(label, { bigint: true }).catch(cannot(`read ${label}`)) : undefined;
  if (file?.isDirectory()) throw new Error(`cannot read ${label}: it is a folder`);
  if (file?.isFile()) return { path: label, label, version: versionOf(file) };
  // Copy a pipe to a file: it can be read only once, but a formula or a column that changes type may need another pass.
  const isStandard = label === STANDARD || label === STANDARD_INPUT;
  const name = isStandard ? 'standard input' : label;
  const source = isStandard ? process.stdin : createReadStream(label);
  // Standard input may be redirected from a file, which could change while it is copied.
  const version = (): FileVersion | undefined => (isStandard ? versionOf(fstatSync(0, { bigint: true })) : undefined);
  const before = version();
  const path = await spool(source).catch(cannot(`copy ${name} to ${tmpdir()} (${TEMPORARY} chooses the folder)`));
  if (version() !== before) throw new Error(`${name} ${CHANGED}`);
  return { path, label: name };
}

/** Finds each file; standard input and pipes become temporary files. */
export async function locateAll(paths: readonly string[]): Promise<Input[]> {
  if (paths.indexOf(STANDARD) !== paths.lastIndexOf(STANDARD))
    throw new UsageError('expected - once at most, since standard input can be read only once');
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(await locate(path));
  return inputs;
}

/** Detects each table's format, and refuses a flag that applies to none of them. */
export async function identifyAll(inputs: readonly Input[], flags: CsvFlags): Promise<TableInput[]> {
  // First refuse the flags that would be wrong for any file.
  csvOptions(flags);
  const check = new Check('readTable');
  const sources: TableInput[] = [];
  for (const input of inputs) sources.push(await TableInput.identify(check, input));
  await TableInput.requireSuitable(check, sources, { ...flags, columns: undefined }, flagOf);
  return sources;
}

type Choices = Pick<
  TableFilesOptions,
  'columns' | 'wanted' | 'dropsRowNames' | 'text' | 'numeric' | 'dates' | 'presumed' | 'notesEmptyRows'
>;

/** The tables of a command, with the flags that say how to read them. */
export class Tables {
  readonly #options: TableFilesOptions;
  #report: (fraction: number) => void = () => {};

  constructor(
    private readonly sources: readonly TableInput[],
    flags: CsvFlags,
  ) {
    this.#options = { ...csvOptions(flags), sheet: flags.sheet, typedMissing: flags.missing };
  }

  static async at(paths: readonly string[], flags: CsvFlags): Promise<Tables> {
    return new Tables(await identifyAll(await locateAll(paths), flags), flags);
  }

  /** Shows the reading from now on as this stage of the work. */
  showAs(label: string): void {
    this.#report = stage(label);
  }

  open(choices: Choices = {}): TableFiles {
    this.showAs('Reading');
    return new TableFiles(new Check('readTable'), this.sources, {
      ...this.#options,
      ...choices,
      spellsRowNames: true,
      optionName: flagOf,
      onNote: (note, severity) => (severity === 'fault' ? tellOnSuccess : tell)(`Note: ${note}`),
      onBytes: (done, total) => this.#report(done / (total ?? Number.POSITIVE_INFINITY)),
    });
  }

  /** The columns' names. */
  header(): Promise<string[]> {
    return this.open({ wanted: () => false, dropsRowNames: true }).header();
  }
}

/**
 * Runs `work`, and runs it again if later rows show that the first chunks were read with the wrong column types. A
 * failure may have that cause too, as when chromosomes look like numbers until X, so the rest is checked before it is
 * thrown.
 */
export async function retryingIfMisread<Result>(files: TableReader, work: () => Promise<Result>): Promise<Result> {
  const confirm = async (error: unknown): Promise<never> => {
    if (error instanceof EigenstatError && error.code !== 'ERR_FILE_FORMAT' && !isUnknownColumnError(error))
      await files.confirmChunks();
    throw error;
  };
  try {
    return await work().catch(confirm);
  } catch (error) {
    if (error instanceof ReadAgain) return work();
    throw error;
  }
}
