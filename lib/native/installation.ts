// Finds the installed package, which holds the binaries, from code that a bundler may have moved elsewhere.
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { packageMissing, versionsDiffer } from './missing.js';

/** Defined by the build, and so not in the sources. */
declare const BUILT_VERSION: string | undefined;

export interface Installation {
  /** The folder of eigenstat's package.json. */
  readonly root: string;
  readonly version: string;
  /** Node's real `require`, since a bundler may replace the global one. */
  readonly require: NodeJS.Require;
}

/** The file that is running: a path or a URL. */
function fileOnStack(): string | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Object.assign(Error, { prepareStackTrace: (_: Error, sites: NodeJS.CallSite[]) => sites, stackTraceLimit: 1 });
    return (new Error().stack as unknown as NodeJS.CallSite[])[0].getFileName() ?? undefined;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** A bundle that is an ES module has no `__filename`, and Turbopack gives it a made-up value. */
const ORIGINS = [() => (typeof __filename === 'string' ? __filename : undefined), fileOnStack];

function findManifest(): { path: string; require: NodeJS.Require } {
  let origin: string | undefined;
  let cause: unknown;
  for (const find of ORIGINS) {
    try {
      origin = find() ?? origin;
      if (origin === undefined) continue;
      const require = createRequire(origin);
      // The package's own name resolves both from within the package and from a bundle beside it.
      return { path: require.resolve('eigenstat/package.json'), require };
    } catch (error) {
      cause = error;
    }
  }
  throw packageMissing(origin, cause);
}

export function findInstallation(): Installation {
  const { path, require } = findManifest();
  const root = dirname(path);
  const { version }: { version: string } = require(path);
  // The kernels of another version may take other arguments.
  if (typeof BUILT_VERSION === 'string' && version !== BUILT_VERSION)
    throw versionsDiffer(BUILT_VERSION, version, root);
  return { root, version, require };
}
