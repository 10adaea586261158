// Fails where an import or an include does not point down the tables in docs/architecture.md, or where two C++ types
// share a name.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from './support/files.mjs';
import { findFaults, readLayers } from './support/layers.mjs';
import { root } from './support/paths.mjs';
import { BuildError, main } from './support/report.mjs';
import { findClashes } from './support/type-names.mjs';

const PAGE = 'docs/architecture.md';

await main(() => {
  const read = (/** @type {string} */ file) => readFileSync(join(root, file), 'utf8');
  const files = ['lib', 'native']
    .flatMap((folder) => listFiles(join(root, folder)).map((file) => `${folder}/${file}`))
    .filter((file) => /\.(ts|cpp|h)$/.test(file));
  const sources = new Map(files.map((file) => [file, read(file)]));
  const clashes = findClashes(sources);
  if (clashes.length > 0) throw new BuildError(`each C++ type needs a name of its own:\n  ${clashes.join('\n  ')}`);
  const faults = findFaults(readLayers(read(PAGE)), sources);
  if (faults.length > 0) throw new BuildError(`the sources break the layers of ${PAGE}:\n  ${faults.join('\n  ')}`);
});
