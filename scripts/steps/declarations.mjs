import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { localTool, run } from '../support/commands.mjs';
import { modules } from '../support/entries.mjs';
import { remove } from '../support/files.mjs';
import { workFolder } from '../support/paths.mjs';
import { BuildError } from '../support/report.mjs';

/** The types that `require` finds: the same declarations, not a copy, so that each class has one identity. */
const REQUIRE_TYPES = `// @ts-ignore Under "module": "node16", TypeScript lets no CommonJS file refer to an ES module, even for its types.
export * from './index.js';
`;

/**
 * One file for all entry points, without whatever no public name refers to.
 * @param {string} emitted Where tsc has written a declaration file for each source.
 * @param {string} file
 */
async function bundle(emitted, file) {
  const [{ rollup }, { dts }] = await Promise.all([import('rollup'), import('rollup-plugin-dts')]);
  const input = join(emitted, 'entries.d.ts');
  writeFileSync(input, modules.map(({ folder }) => `export * from '${folder}/index.js';\n`).join(''));
  const declarations = await rollup({
    input,
    plugins: [dts()],
    onwarn({ code, message }) {
      if (code !== 'CIRCULAR_DEPENDENCY') throw new BuildError(`could not bundle the declarations: ${message}`);
    },
  });
  await declarations.write({ file });
}

/** @param {string} destination */
export async function writeDeclarations(destination) {
  const emitted = join(workFolder, 'declarations');
  remove(emitted);
  run('compile TypeScript', [...localTool('tsc'), '--emitDeclarationOnly', '--outDir', emitted]);
  await bundle(emitted, join(destination, 'declarations.d.ts'));

  // Each entry keeps its own list of exports, because the bundle turns a class that is exported as a type into a value.
  for (const { folder } of modules) {
    const list = readFileSync(join(emitted, folder, 'index.d.ts'), 'utf8');
    const from = `from '${folder === '.' ? '.' : '..'}/declarations.js'`;
    mkdirSync(join(destination, folder), { recursive: true });
    writeFileSync(join(destination, folder, 'index.d.ts'), list.replaceAll(/from '[^']+'/g, from));
    writeFileSync(join(destination, folder, 'index.d.cts'), REQUIRE_TYPES);
  }
}
