import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { hostPlatform } from '../../scripts/support/paths.mjs';
import { benchPath } from '../harness/processes.js';

export interface Variants {
  readonly built: readonly string[];
  readonly notBuilt: readonly string[];
}

const binary = (name: string): string => benchPath(`../prebuilds/${hostPlatform}-${process.arch}/${name}.node`);

/** The variants that this CPU runs, or only the one that EIGENSTAT_VARIANT names. */
export function findVariants(): Variants {
  const requested = process.env.EIGENSTAT_VARIANT;
  if (requested) return { built: [requested], notBuilt: [] };
  const { variants } = createRequire(import.meta.url)(binary('probe')) as { variants: string[] };
  const built = variants.filter((variant) => existsSync(binary(variant)));
  return { built, notBuilt: variants.filter((variant) => !built.includes(variant)) };
}
