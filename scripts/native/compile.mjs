import { copyFileSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { binaryPath, workFolder } from '../support/paths.mjs';
import { report } from '../support/report.mjs';
import { builders } from './builders.mjs';

/**
 * Compiles a target, and puts its binary where the loader looks.
 * @param {string} target A variant, or 'probe'.
 * @param {keyof typeof builders} builder
 */
export function compile(target, builder) {
  report(`building ${target}.node with ${builder}`);
  const start = performance.now();
  const built = builders[builder](target);

  // By rename: writing over a binary crashes every process that has it loaded.
  const draft = join(workFolder, `${target}.node`);
  for (const path of [draft, binaryPath(target)]) mkdirSync(dirname(path), { recursive: true });
  copyFileSync(built, draft);
  renameSync(draft, binaryPath(target));
  report(`built ${target}.node in ${((performance.now() - start) / 1000).toFixed(0)} s`);
}
