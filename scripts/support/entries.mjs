import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.mjs';

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** What users import, such as `eigenstat/sparse`, with its folder under lib/ and dist/. */
export const modules = Object.keys(manifest.exports)
  .filter((subpath) => subpath !== './package.json')
  .map((subpath) => ({
    specifier: manifest.name + subpath.slice(1),
    folder: subpath,
    source: join(root, 'lib', subpath, 'index.ts'),
  }));

/** The sources of the package's commands. */
export const commands = Object.values(manifest.bin ?? {}).map((path) =>
  join(root, path.replace(/^dist/, 'lib').replace(/\.js$/, '.ts')),
);
