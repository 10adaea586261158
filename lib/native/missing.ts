// The messages of ERR_NATIVE_MISSING.
import { isNativeError } from 'node:util/types';
import { type EigenstatError, errorFrom } from '../errors.js';

/** What the binary was wanted for. */
export interface Wanted {
  /** As `hostPlatform` gives it. */
  readonly platform: string;
  readonly arch: string;
  /** The package's folder. */
  readonly root: string;
  /** The value of EIGENSTAT_VARIANT. */
  readonly requested: string | undefined;
}

export interface Failure {
  readonly path: string;
  readonly error: unknown;
}

const rebuildRemedy = (root: string): string =>
  'To build it, which needs a C++17 compiler, make and Python, run ' +
  `\`node "${root}/scripts/build-from-source.mjs"\`. In a checkout, run \`npm run build\`.`;

const WINDOWS_REMEDY =
  'On Windows it is not built from source: install a release of eigenstat, which has the binary for x64, and use ' +
  'Node for x64.';

const BUNDLER_REMEDY =
  'Under a bundler, install eigenstat where the bundle runs, so that node_modules/eigenstat is beside or above it with ' +
  "its prebuilds folder. In Next.js, set `serverExternalPackages: ['eigenstat']`.";

function isAbsent({ error }: Failure): boolean {
  return isNativeError(error) && 'code' in error && error.code === 'MODULE_NOT_FOUND';
}

function describe(failure: Failure): string {
  const { path, error } = failure;
  return `  ${path}: ${isAbsent(failure) ? 'not found' : isNativeError(error) ? error.message : String(error)}`;
}

export function nativeMissing(
  { platform, arch, root, requested }: Wanted,
  failures: readonly Failure[],
): EigenstatError {
  const request = requested ? ` with EIGENSTAT_VARIANT=${requested}` : '';
  const summary = `could not load the native addon for ${platform}-${arch}${request}`;
  const cause = (failures.find((failure) => !isAbsent(failure)) ?? failures[0]).error;
  const remedy = platform === 'win32' ? WINDOWS_REMEDY : rebuildRemedy(root);
  const message = [summary, ...failures.map(describe), remedy, BUNDLER_REMEDY].join('\n');
  return errorFrom('eigenstat', message, { code: 'ERR_NATIVE_MISSING', cause });
}

/** @param origin The file from which the package was looked for. */
export function packageMissing(origin: string | undefined, cause: unknown): EigenstatError {
  const summary = `could not find the installed package, which holds the native addon, from ${origin ?? 'this bundle'}`;
  return errorFrom('eigenstat', `${summary}\n${BUNDLER_REMEDY}`, { code: 'ERR_NATIVE_MISSING', cause });
}

export function versionsDiffer(bundled: string, installed: string, root: string): EigenstatError {
  const summary = `expected the native addon of version ${bundled}, which this bundle holds; got ${installed} in ${root}`;
  const remedy = `Install eigenstat@${bundled} there, or bundle again.`;
  return errorFrom('eigenstat', `${summary}\n${remedy}`, { code: 'ERR_NATIVE_MISSING' });
}
