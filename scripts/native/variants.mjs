// Which variants suit this machine. Both functions need the probe to be built.
import { createRequire } from 'node:module';
import { binaryPath } from '../support/paths.mjs';
import { BuildError } from '../support/report.mjs';
import { platformVariants } from './targets.mjs';

/** @returns {string[]} Best first. */
export function runnableVariants(probe = binaryPath('probe')) {
  return createRequire(import.meta.url)(probe).variants;
}

/** The variant that EIGENSTAT_VARIANT names, or else the best for this CPU. */
export function wantedVariant() {
  const chosen = process.env.EIGENSTAT_VARIANT;
  if (!chosen) return runnableVariants()[0];
  if (platformVariants.includes(chosen)) return chosen;
  throw new BuildError(`expected EIGENSTAT_VARIANT to be one of ${platformVariants.join(', ')}; got '${chosen}'`);
}
