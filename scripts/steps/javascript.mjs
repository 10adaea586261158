// The code is shipped once, as CommonJS, which every loader can read, Jest's too.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join, relative, sep } from 'node:path';
import { commands, manifest, modules } from '../support/entries.mjs';
import { listFiles, remove } from '../support/files.mjs';
import { root, workFolder } from '../support/paths.mjs';
import { BuildError } from '../support/report.mjs';
import { writeEntryFiles } from './entry-files.mjs';
import { writeNotices } from './notices.mjs';

const ENTRIES = [...modules.map(({ source }) => source), ...commands].map((source) => {
  const path = relative(join(root, 'lib'), source).replaceAll(sep, '/').replace(/\.ts$/, '');
  return { source, path, name: path.replaceAll('/', '-'), isCommand: commands.includes(source) };
});

/**
 * File tracers, such as @vercel/nft and Next.js's, find only paths that are written out, and cannot follow the loader.
 * They work out the platform and the architecture, and take each parameter for a wildcard.
 */
const TRACED_FILES = `
// Never called. It tells file tracers which files the loader needs.
function tracedFiles(libc, variant) {
  const fs = require('node:fs');
  const os = require('node:os');
  const path = require('node:path');
  fs.readFileSync(path.join(__dirname, '../../package.json'));
  fs.readFileSync(path.join(__dirname, \`../../prebuilds/\${os.platform()}\${libc}-\${os.arch()}/\${variant}.node\`));
}
`;

/**
 * Stack traces, `console.log` and `constructor.name` show a class's name. esbuild calls a class that refers to itself
 * `_Name`, and a user's minifier renames them all. esbuild's `keepNames` would also slow the making of every closure.
 * @param {string} code
 */
function pinClassNames(code) {
  return code.replace(
    /^var (\w+) = class (?:_(\w+) )?(?:extends .+ )?\{$/gm,
    (line, variable, name = variable) =>
      `${line}\n  static { Object.defineProperty(this, 'name', { value: '${name}' }); }`,
  );
}

/**
 * A user's bundle may be an ES module, in which esbuild leaves a `require` of Node's modules to throw. Node 21 and the
 * first versions of Node 22 have nothing else.
 * @param {string} code
 */
function loadBuiltinsAnywhere(code) {
  return code.replace(
    /\b(?:require|process\.getBuiltinModule)\((['"]node:[\w/]+['"])\)/g,
    '(process.getBuiltinModule ? process.getBuiltinModule($1) : require($1))',
  );
}

/**
 * A library in CommonJS requires Node's modules, which in the ES modules that esbuild splits would throw.
 * @type {import('esbuild').Plugin}
 */
const requiredBuiltins = {
  name: 'required builtins',
  setup(build) {
    build.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      kind === 'require-call' && isBuiltin(path) ? { path: path.replace('node:', ''), namespace: 'builtin' } : null,
    );
    build.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule('node:${path}');`,
    }));
  },
};

/**
 * A few files, because Node takes longer to find and load a hundred modules than to start. The entries share chunks, so
 * that each class exists once. What `lib/` uses of a development dependency is copied in.
 * @param {string} folder
 * @returns {Promise<Record<string, string[]>>} For each file, by its path from the root, the sources that it holds.
 */
async function splitIntoChunks(folder) {
  const { build } = await import('esbuild');
  const { metafile } = await build({
    entryPoints: ENTRIES.map(({ source, name }) => ({ in: source, out: name })),
    absWorkingDir: root,
    outdir: folder,
    chunkNames: '[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    external: Object.keys(manifest.dependencies),
    define: { BUILT_VERSION: JSON.stringify(manifest.version) },
    plugins: [requiredBuiltins],
    metafile: true,
  });
  return Object.fromEntries(Object.entries(metafile.outputs).map(([file, { inputs }]) => [file, Object.keys(inputs)]));
}

/**
 * File for file. esbuild splits only ES modules, and would reach each name of another chunk through a getter.
 * @param {string} folder
 * @param {string} destination
 * @param {string} loaderFile The name of the chunk that holds the addon's loader.
 * @returns {Promise<Record<string, string[]>>} The exports of each chunk, by its name.
 */
async function convertToCommonJs(folder, destination, loaderFile) {
  const { rollup } = await import('rollup');
  const chunks = await rollup({
    input: listFiles(folder).map((file) => join(folder, file)),
    external: (id) => id.startsWith('node:') || id in manifest.dependencies,
    treeshake: false,
    plugins: [
      {
        name: 'eigenstat',
        load: (path) => pinClassNames(readFileSync(path, 'utf8')),
        resolveImportMeta() {
          throw new BuildError('lib/ must not use import.meta, which bundlers drop: see lib/native/installation.ts');
        },
        renderChunk: (code, { name }) => loadBuiltinsAnywhere(code) + (`${name}.js` === loaderFile ? TRACED_FILES : ''),
      },
    ],
    onwarn({ message }) {
      throw new BuildError(`could not convert the bundle to CommonJS: ${message}`);
    },
  });
  const { output } = await chunks.write({
    dir: destination,
    format: 'cjs',
    entryFileNames: '[name].cjs',
    exports: 'named',
    generatedCode: { preset: 'es2015', symbols: false },
    hoistTransitiveImports: false,
    // Only named exports are used, and Rollup's stand-in for a namespace throws on node:stream's inherited members.
    interop: 'esModule',
    // Jest has no `import()`.
    dynamicImportInCjs: false,
  });
  return Object.fromEntries(output.flatMap((file) => (file.type === 'chunk' ? [[file.name, file.exports]] : [])));
}

/** @param {string} destination */
export async function writeJavaScript(destination) {
  const folder = join(workFolder, 'chunks');
  remove(folder);
  const sources = await splitIntoChunks(folder);
  const [loaderFile] = Object.keys(sources).filter((file) => sources[file].includes('lib/native/loader.ts'));
  const exports = await convertToCommonJs(folder, join(destination, 'chunks'), basename(loaderFile));
  for (const { path, name, isCommand } of ENTRIES) {
    writeEntryFiles(destination, { path, chunk: `chunks/${name}.cjs`, names: exports[name], isCommand });
  }
  writeNotices(Object.values(sources).flat(), join(destination, 'THIRD-PARTY-NOTICES.txt'));
}
