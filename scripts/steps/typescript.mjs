import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commands, modules } from '../support/entries.mjs';
import { hashFolder, hashValues, listFiles, readIfPresent, remove, replaceFolder } from '../support/files.mjs';
import { root, workFolder } from '../support/paths.mjs';
import { report } from '../support/report.mjs';
import { isStamped, stamp } from '../support/stamps.mjs';
import { writeDeclarations } from './declarations.mjs';

const RECIPE_FILES = [
  'tsconfig.json',
  'package.json',
  'package-lock.json',
  'scripts/steps/declarations.mjs',
  'scripts/steps/typescript.mjs',
];

/** What `require` finds. Node can require the ES module itself, but CommonJS types need a CommonJS file to describe. */
const REQUIRE_ENTRY = "module.exports = require('./index.js');\n";

/**
 * esbuild calls a class that refers to itself `_Name`, which stack traces and `constructor.name` would show. Its
 * `keepNames` would mend that, but slow the making of every closure.
 * @param {string} file
 */
function restoreClassNames(file) {
  const code = readFileSync(file, 'utf8').replace(
    /^var \w+ = class _(\w+).*\{$/gm,
    "$&\n  static { Object.defineProperty(this, 'name', { value: '$1' }); }",
  );
  writeFileSync(file, code);
}

/**
 * A few files, because Node takes longer to find and load a hundred modules than to start. The entries share chunks, so
 * that each class exists once.
 * @param {string} folder
 */
async function bundle(folder) {
  const { build } = await import('esbuild');
  await build({
    entryPoints: [...modules.map(({ source }) => source), ...commands],
    absWorkingDir: root,
    outdir: folder,
    outbase: join(root, 'lib'),
    chunkNames: 'chunks/[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
  });
  for (const file of listFiles(folder)) if (file.endsWith('.js')) restoreClassNames(join(folder, file));
}

export async function compileTypeScript() {
  const dist = join(root, 'dist');
  const inputs = [hashFolder(join(root, 'lib')), ...RECIPE_FILES.map((file) => readIfPresent(join(root, file)))];
  const state = () => hashValues(inputs, hashFolder(dist));
  if (isStamped('typescript', state())) return;

  report('compiling TypeScript');
  // Into an empty folder, so that the output of a deleted source does not linger.
  const draft = join(workFolder, 'dist');
  remove(draft);
  await writeDeclarations(draft);
  await bundle(draft);
  for (const { folder } of modules) writeFileSync(join(draft, folder, 'index.cjs'), REQUIRE_ENTRY);
  replaceFolder(draft, dist);
  stamp('typescript', state());
}
