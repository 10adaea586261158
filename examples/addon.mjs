// Makes a package with `eigenstat skeleton`, adds a C++ function to it, builds it and calls it. Needs a C++ compiler.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Matrix } from 'eigenstat';
import { buildAddon } from 'eigenstat/addon';

const SOURCE = `
#include <eigenstat/addon.h>

struct Range {
  Eigen::VectorXd least, most;
  EIGENSTAT_FIELDS(least, most);
};

Range columnRange(Eigen::Ref<const Eigen::MatrixXd> x) { return {x.colwise().minCoeff(), x.colwise().maxCoeff()}; }
EIGENSTAT_EXPORT(columnRange, x);
`;

const eigenstat = fileURLToPath(new URL('..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'ranges-'));
try {
  execFileSync(process.execPath, [join(eigenstat, 'dist/cli/main.js'), 'skeleton', 'ranges', folder]);
  writeFileSync(join(folder, 'src/functions.cpp'), SOURCE);
  // In place of `npm install`.
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(eigenstat, join(folder, 'node_modules/eigenstat'), 'junction');
  buildAddon(folder);

  const { columnRange } = await import(pathToFileURL(join(folder, 'dist/index.js')).href);
  const x = Matrix.generate(4, 3, (row, col) => row * col);
  console.log(columnRange(x));
  console.log(await columnRange.async(x.transpose()));
} finally {
  if (process.platform === 'win32') console.error(`Windows cannot delete an addon that is loaded, so ${folder} stays.`);
  else rmSync(folder, { recursive: true });
}
