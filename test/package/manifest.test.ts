// Whether Node, bundlers and TypeScript find what package.json promises.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { localTool } from '../../scripts/support/commands.mjs';
import { modules } from '../../scripts/support/entries.mjs';
import { root } from '../../scripts/support/paths.mjs';
import { PublicTypes } from '../support/optional-fields.mjs';
import { succeed } from './consumer.js';

const folder = mkdtempSync(join(tmpdir(), 'eigenstat-manifest-'));
let tarball: string;
let paths: string[];

beforeAll(() => {
  // These checks load no binary, so none is compiled for them.
  succeed(root, [process.execPath, 'scripts/build.mjs', '--only', 'typescript']);
  const { stdout } = succeed(root, ['npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder]);
  const [packed] = Object.values<{ filename: string; files: { path: string }[] }>(JSON.parse(stdout));
  tarball = join(folder, packed.filename);
  paths = packed.files.map(({ path }) => path);
});

afterAll(() => rmSync(folder, { recursive: true }));

test('publint finds no error and no warning', () => {
  succeed(folder, [...localTool('publint'), 'run', tarball, '--strict']);
});

test('are-the-types-wrong finds no problem, in any mode of resolution', () => {
  succeed(folder, [...localTool('attw'), tarball, '--no-definitely-typed']);
});

test('holds the declarations of no internal module', () => {
  const entries = modules.map(({ folder }) => join('dist', folder, 'index.d.ts'));
  expect(paths.filter((path) => path.endsWith('.d.ts')).sort()).toEqual(['dist/declarations.d.ts', ...entries].sort());
});

test("under exactOptionalPropertyTypes, every optional field of an input takes undefined, and no result's does", () => {
  succeed(folder, ['tar', '-xzf', tarball, 'package/dist', 'package/package.json']);
  const fields = new PublicTypes(join(folder, 'package')).optionalFields();
  expect(fields.filter(({ isInput, takesUndefined }) => isInput !== takesUndefined).map(({ path }) => path)).toEqual(
    [],
  );
  expect(fields.filter(({ isInput }) => isInput).length).toBeGreaterThan(90);
  expect(fields.some(({ isInput }) => !isInput)).toBe(true);
});

test('holds every file that its pages link to', () => {
  const linked = (page: string) =>
    Array.from(readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!https?:)([\w./-]+)[#)]/g), ([, file]) =>
      join(dirname(page), file),
    );
  const files = paths.filter((path) => path.endsWith('.md')).flatMap(linked);
  expect(files).toContain('examples/server/README.md');
  expect(files.filter((file) => !paths.includes(file))).toEqual([]);
});
