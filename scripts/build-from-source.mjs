// Compiles the addon inside an installed package, where none of its binaries loads. Users run it by its path, because
// package managers block install scripts, each in a way of its own.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stageEigen } from '../eigen/stage.mjs';
import { compile } from './native/compile.mjs';
import { requireSupportedPlatform } from './native/toolchain.mjs';
import { wantedVariant } from './native/variants.mjs';
import { run } from './support/commands.mjs';
import { remove } from './support/files.mjs';
import { root, workFolder } from './support/paths.mjs';
import { BuildError, main, report } from './support/report.mjs';

/** In a process of its own, since a binary made for another system may crash instead of failing. */
function loadAddon() {
  const entry = JSON.stringify(pathToFileURL(join(root, 'dist/index.js')));
  const script = `import(${entry}).then((eigenstat) => eigenstat.eigenVersion())`;
  run('load the addon', [process.execPath, '--eval', script], { quiet: true });
}

function addonLoads() {
  try {
    loadAddon();
    return true;
  } catch {
    return false;
  }
}

await main(async () => {
  if (addonLoads()) return report('the addon loads, so there is nothing to build');
  // Only a checkout has lib/, and its intermediate files are worth keeping.
  if (existsSync(join(root, 'lib'))) throw new BuildError(`this is a checkout: run \`npm run build\` in ${root}`);
  requireSupportedPlatform();
  report(`no shipped binary loads on ${process.platform}-${process.arch}; building from source, which takes minutes`);
  await stageEigen();
  compile('probe', 'node-gyp');
  compile(wantedVariant(), 'node-gyp');
  remove(workFolder);
  loadAddon();
});
