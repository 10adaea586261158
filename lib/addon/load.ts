import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { errorFrom } from '../errors.js';
import { allocate } from '../matrix/storage.js';
import type { BothForms } from '../native/heavy.js';
import { ASYNC_OPTIONS, checkAsyncOptions } from '../native/job.js';
import { type Input, inputsOf } from './arguments.js';
import { enqueue, type Start } from './queue.js';
import { type Outcome, resultOf } from './results.js';
import { parseSignature, type Signature, writesTo } from './signature.js';

/** Raise this, and kProtocol in include/eigenstat/detail/module.cpp, with any change to what passes between them. */
const PROTOCOL = 1;

type Allocate = (rows: number, cols: number) => Float64Array;

interface NativeFunction {
  readonly names: string;
  readonly types: string;
  run(allocate: Allocate, ...inputs: Input[]): Outcome;
  start(allocate: Allocate, ...rest: [...Parameters<Start>, ...Input[]]): ReturnType<Start>;
}

/** @internal */
export function packageFolder(check: Check, folder: unknown): string {
  if (typeof folder !== 'string' && !(folder instanceof URL))
    throw check.mismatch('ERR_TYPE', 'folder', 'a path or a URL', folder);
  const path = resolve(typeof folder === 'string' ? folder : fileURLToPath(folder));
  if (existsSync(join(path, 'package.json'))) return path;
  throw check.error('ERR_VALUE', `expected folder to hold a package.json; found none in ${path}`);
}

function missingError(folder: string, problem: string, cause?: unknown): Error {
  const { name } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const remedy = `Run \`npm run build\` in ${folder}`;
  const bundled = "Under a bundler, leave the addon's package and eigenstat out of the bundle";
  return errorFrom(name, `its addon ${problem}. ${remedy}\n${bundled}`, { code: 'ERR_NATIVE_MISSING', cause });
}

/** @internal */
export function readFunctions(folder: string): { signature: Signature; native: NativeFunction }[] {
  const path = join(folder, 'build/Release/addon.node');
  if (!existsSync(path)) throw missingError(folder, 'is not built');
  let binary: { protocol: number; functions: NativeFunction[] };
  try {
    binary = createRequire(path)(path);
  } catch (cause) {
    throw missingError(folder, `does not load (${(cause as Error).message})`, cause);
  }
  if (binary.protocol !== PROTOCOL) throw missingError(folder, 'was built with another version of eigenstat');
  return binary.functions.map((native) => ({ signature: parseSignature(native.names, native.types), native }));
}

function wrap({ name, parameters, result }: Signature, native: NativeFunction): BothForms<unknown> {
  const check = new Check(name);
  const newCells: Allocate = (rows, cols) => allocate(check, rows, cols);
  const arity = parameters.length;
  const writes = parameters.some(writesTo);

  const refuseExtra = (given: unknown[], most: number): void => {
    if (given.length <= most || given.slice(most).every((extra) => extra === undefined)) return;
    const names = [...parameters.map((parameter) => parameter.name), 'options'].slice(0, most);
    throw check.error('ERR_TYPE', `expected the arguments (${names.join(', ')}); got ${given.length}`);
  };
  const sync = (...given: unknown[]): unknown => {
    refuseExtra(given, arity);
    return resultOf(check, result, native.run(newCells, ...inputsOf(check, parameters, given, false)));
  };
  sync.async = async (...given: unknown[]): Promise<unknown> => {
    refuseExtra(given, arity + 1);
    const { signal, onProgress } = checkAsyncOptions(check, check.options(given[arity], ASYNC_OPTIONS));
    if (onProgress !== undefined) throw check.error('ERR_VALUE', 'expected no onProgress, as an addon reports none');
    const inputs = inputsOf(check, parameters, given, true);
    const start: Start = (stop, onSettled) => native.start(newCells, stop, onSettled, ...inputs);
    return resultOf(check, result, await enqueue(start, writes, signal));
  };
  return Object.defineProperty(sync, 'name', { value: name });
}

/**
 * The functions of a package that `buildAddon` has built, by name. The module that it generates calls this.
 * @param folder Where the package's package.json is: a path, or a file URL.
 * @throws `ERR_NATIVE_MISSING`, with the command to run, where the binary is absent or does not load.
 */
export function loadAddon(folder: string | { readonly href: string }): Record<string, unknown> {
  refuseExtra('loadAddon', 1, arguments);
  const functions = readFunctions(packageFolder(new Check('loadAddon'), folder));
  return Object.fromEntries(functions.map(({ signature, native }) => [signature.name, wrap(signature, native)]));
}
