// The addon's step on Windows, where nothing compiles it: the binaries in prebuilds/ are left as they are.
import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { binaryPath, root } from '../support/paths.mjs';
import { BuildError, report } from '../support/report.mjs';

const ORIGIN = 'the addon is not compiled on Windows: `npm run release` cross-builds it on Linux';

/** @param {{ allVariants: boolean }} options */
export function useCrossBuiltAddon({ allVariants }) {
  const probe = binaryPath('probe');
  const folder = relative(root, dirname(probe));
  if (existsSync(probe)) return report(`${ORIGIN}. Keeping the binaries in ${folder}`);
  const problem = `${ORIGIN}. Copy ${folder} from its tarball into this checkout`;
  // Linting and type checks need no binary, but a tarball without one would be of no use.
  if (allVariants) throw new BuildError(problem);
  report(problem);
}
