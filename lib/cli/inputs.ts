import { createReadStream, fstatSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { Check } from '../checks/check.js';
import { CsvFiles, type CsvFilesOptions, type CsvInput, ReadAgain } from '../csv/files.js';
import type { CsvOptions } from '../csv/options.js';
import { EigenstatError } from '../errors.js';
import { startsAsGzip } from '../files/gzip.js';
import { isWindows, isWindowsStream, STANDARD_INPUT } from '../files/paths.js';
import { CHANGED, type FileVersion, versionOf } from '../files/unchanged.js';
import { isUnknownColumnError } from '../formula/evaluate.js';
import { type CsvFlags, csvOptions, flagOf } from './csv-flags.js';
import { STANDARD } from './destinations.js';
import { cannot, UsageError } from './failure.js';
import { tell } from './output.js';
import { stage } from './progress.js';
import { spool } from './spool.js';

/** Tables of small integers shrink about this much. */
const GZIP_RATIO = 10;

/** The variable that Node takes the folder of temporary files from. */
const TEMPORARY = isWindows ? 'TEMP' : 'TMPDIR';

export interface Input extends CsvInput {
  readonly bytes: number;
}

async function locate(label: string): Promise<Input> {
  const hasStatus = label !== STANDARD && !isWindowsStream(label);
  const file = hasStatus ? await stat(label, { bigint: true }).catch(cannot(`read ${label}`)) : undefined;
  if (file?.isDirectory()) throw new Error(`cannot read ${label}: it is a folder`);
  if (file?.isFile()) return { path: label, label, bytes: Number(file.size), version: versionOf(file) };
  // A pipe can be read only once, and a formula or a late surprise in a column may take another pass.
  const isStandard = label === STANDARD || label === STANDARD_INPUT;
  const name = isStandard ? 'standard input' : label;
  const source = isStandard ? process.stdin : createReadStream(label);
  // The shell may have made a file of standard input.
  const version = (): FileVersion | undefined => (isStandard ? versionOf(fstatSync(0, { bigint: true })) : undefined);
  const before = version();
  const path = await spool(source).catch(cannot(`copy ${name} to ${tmpdir()} (${TEMPORARY} chooses the folder)`));
  if (version() !== before) throw new Error(`${name} ${CHANGED}`);
  return { path, label: name, bytes: (await stat(path)).size };
}

/** Finds each file; standard input and pipes become temporary files. */
export async function locateAll(paths: readonly string[]): Promise<Input[]> {
  if (paths.indexOf(STANDARD) !== paths.lastIndexOf(STANDARD))
    throw new UsageError('expected - once at most, since standard input can be read only once');
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(await locate(path));
  return inputs;
}

async function isGzip(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(2)).finally(() => file.close());
  return startsAsGzip(buffer);
}

/** Roughly how much text the files hold. */
export async function textBytes(inputs: readonly Input[]): Promise<number> {
  let total = 0;
  for (const { path, bytes } of inputs) total += (await isGzip(path)) ? GZIP_RATIO * bytes : bytes;
  return total;
}

/** The CSV files of a command, with the flags that say how to read them. */
export class Tables {
  readonly #options: CsvOptions;
  #report: (fraction: number) => void = () => {};

  constructor(
    readonly inputs: readonly Input[],
    flags: CsvFlags,
  ) {
    this.#options = csvOptions(flags);
  }

  /** Shows the reading from now on as this stage of the work. */
  showAs(label: string): void {
    this.#report = stage(label);
  }

  open(choices: Pick<CsvFilesOptions, 'wanted' | 'dropsRowNames' | 'text' | 'numeric' | 'presumed'> = {}): CsvFiles {
    this.showAs('Reading');
    return new CsvFiles(new Check('readCsv'), this.inputs, {
      ...this.#options,
      ...choices,
      spellsRowNames: true,
      optionName: flagOf,
      onNote: (note) => tell(`Note: ${note}`),
      onBytes: (done, total) => this.#report(done / (total ?? Number.POSITIVE_INFINITY)),
    });
  }

  /** The columns' names. */
  async header(): Promise<string[]> {
    for await (const { header } of this.open({ wanted: () => false, dropsRowNames: true }).chunks()) return header;
    return [];
  }
}

/**
 * Starts `work` over where the first chunks of `files` proved to be misread. That may also be why it failed, as where
 * it wants a factor and the chromosomes have been numbers so far.
 */
export async function withSecondThoughts<Result>(files: CsvFiles, work: () => Promise<Result>): Promise<Result> {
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
