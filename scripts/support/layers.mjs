// Which file may import which, by the tables in docs/architecture.md.
import { posix } from 'node:path';
import ts from 'typescript';

/**
 * A folder, or a single file. A path that ends in `/*` makes each subfolder a layer of its own.
 * @typedef {{ path: string, level: number }} Layer
 */

const NODE_HEADER = /(^|\/)(napi|node|js_native_api|uv|v8)([-_][\w.-]+)?\.h$/;
const MAY_INCLUDE_NODE = ['native/binding', 'native/probe'];
const EIGEN_INTERNALS = 'native/core/runtime/eigen_internals.h';

/** C++'s own headers and Eigen's have no ending, and the sanitizers' are the compiler's. */
const SYSTEM_HEADER = /^(?!sanitizer\/).*\.h$/;
const MAY_INCLUDE_SYSTEM = ['native/core/runtime/platform', 'native/probe', 'native/host'];

/**
 * From the rows that start with a level, and go on with paths in backticks.
 * @param {string} page
 * @returns {Layer[]}
 */
export function readLayers(page) {
  return [...page.matchAll(/^\| (\d+) \|([^|]+)\|/gm)].flatMap(([, level, paths]) =>
    [...paths.matchAll(/`([^`]+)`/g)].map(([, path]) => ({ path, level: Number(level) })),
  );
}

/**
 * Of types and by `import()` too. The package's own name stands for its entry points.
 * @param {string} file
 * @param {string} text
 */
function importsOf(file, text) {
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName }) => {
    if (fileName.startsWith('.')) return [posix.join(file, '..', fileName.replace(/\.js$/, '.ts'))];
    return /^eigenstat(\/|$)/.test(fileName) ? [`${fileName.replace('eigenstat', 'lib')}/index.ts`] : [];
  });
}

/**
 * The project's headers, found beside the file or under native/ as the compiler finds them, Node's, and the system's.
 * @param {string} file
 * @param {string} text
 * @param {Map<string, string>} sources
 */
function includesOf(file, text, sources) {
  return [...text.matchAll(/^\s*#\s*include\s*["<]([^">]+)/gm)].flatMap(([, name]) => {
    const own = [posix.join(file, '..', name), posix.join('native', name)].find((path) => sources.has(path));
    if (own !== undefined || NODE_HEADER.test(name) || name.startsWith('.')) return own ?? name;
    return SYSTEM_HEADER.test(name) && !MAY_INCLUDE_SYSTEM.some((folder) => holderOf(folder, file)) ? `<${name}>` : [];
  });
}

/**
 * @param {string} listed A path of the table.
 * @param {string} file
 * @returns {string | undefined} The folder or file that `listed` stands for, if that holds `file`.
 */
function holderOf(listed, file) {
  if (!listed.endsWith('/*')) return file === listed || file.startsWith(`${listed}/`) ? listed : undefined;
  const parent = listed.slice(0, -1);
  const end = file.startsWith(parent) ? file.indexOf('/', parent.length) : -1;
  return end < 0 ? undefined : file.slice(0, end);
}

/**
 * The longest path that holds the file. A subfolder's own row goes before its parent's `/*`.
 * @param {Layer[]} layers
 * @param {string} file
 * @returns {(Layer & { row: Layer }) | undefined}
 */
function layerOf(layers, file) {
  return layers
    .flatMap((row) => {
      const path = holderOf(row.path, file);
      return path === undefined ? [] : [{ path, level: row.level, row }];
    })
    .sort((a, b) => b.path.length - a.path.length || Number(b.path === b.row.path) - Number(a.path === a.row.path))[0];
}

/**
 * @param {Layer} from
 * @param {Layer | undefined} to
 * @param {string} target
 * @returns {string | undefined} Why `from` may not import `target`.
 */
function objection(from, to, target) {
  if (target.startsWith('<')) return `only ${MAY_INCLUDE_SYSTEM.join(', ')} may include a system's headers`;
  if (to === undefined && NODE_HEADER.test(target)) {
    return MAY_INCLUDE_NODE.includes(from.path) ? undefined : `only ${MAY_INCLUDE_NODE.join(' and ')} may know of Node`;
  }
  if (to === undefined) return 'that is in no layer';
  if (to.path === from.path || to.level < from.level) return undefined;
  return `${to.path} (level ${to.level}) is not below ${from.path} (level ${from.level})`;
}

/**
 * @param {Layer[]} layers
 * @param {Map<string, string>} sources The text of each file, by its path from the root.
 * @returns {string[]}
 */
export function findFaults(layers, sources) {
  const used = new Set([...sources.keys()].map((file) => layerOf(layers, file)?.row));
  const faults = layers
    .filter((layer) => !used.has(layer))
    .map(({ path }) => `${path} is in the table, but has no source`);
  for (const [file, text] of sources) {
    const from = layerOf(layers, file);
    if (from === undefined) {
      faults.push(`${file} is in no layer`);
      continue;
    }
    if (file !== EIGEN_INTERNALS && text.includes('Eigen::internal'))
      faults.push(`${file} names Eigen::internal: only ${EIGEN_INTERNALS} may`);
    for (const target of file.endsWith('.ts') ? importsOf(file, text) : includesOf(file, text, sources)) {
      const reason = objection(from, layerOf(layers, target), target);
      if (reason) faults.push(`${file} imports ${target}: ${reason}`);
    }
  }
  return faults;
}
