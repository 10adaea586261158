// Fails where an import or an include does not point down the tables in docs/architecture.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from './support/files.mjs';
import { findFaults, readLayers } from './support/layers.mjs';
import { root } from './support/paths.mjs';
import { BuildError, main } from './support/report.mjs';

const PAGE = 'docs/architecture.md';

await main(() => {
  const read = (/** @type {string} */ file) => readFileSync(join(root, file), 'utf8');
  const files = ['lib', 'native']
    .flatMap((folder) => listFiles(join(root, folder)).map((file) => `${folder}/${file}`))
    .filter((file) => /\.(ts|cpp|h)$/.test(file));
  const faults = findFaults(readLayers(read(PAGE)), new Map(files.map((file) => [file, read(file)])));
  if (faults.length > 0) throw new BuildError(`the sources break the layers of ${PAGE}:\n  ${faults.join('\n  ')}`);
});
