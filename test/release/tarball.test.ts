import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { releaseTarball } from '../../scripts/cross/pack.mjs';
import { root } from '../../scripts/support/paths.mjs';
import { expectSubpaths, expectToFit, installInNewProject, NO_COMPILER, succeed } from '../package/consumer.js';
import { binariesOf } from './unpacked.js';

const PLATFORMS = ['linux-x64', 'linux-arm64', 'linuxmusl-x64', 'darwin-arm64', 'darwin-x64', 'win32-x64'];

const pathsIn = (tarball) =>
  succeed(root, ['tar', '-tzf', tarball])
    .stdout.trim()
    .replace(/^package\//gm, '')
    .split('\n');
const isPrebuilt = (path) => path.startsWith('prebuilds/');

test('holds the binaries of six platforms and their licences, in under 40 MB', () => {
  const expected = [...binariesOf(...PLATFORMS), 'licences/LLVM.txt', 'licences/MinGW-w64.txt', 'licences/zig.txt'];
  expect(pathsIn(releaseTarball).filter(isPrebuilt).sort()).toEqual(expected.map((file) => `prebuilds/${file}`).sort());
  expect(statSync(releaseTarball).size).toBeLessThan(40e6);
});

test('otherwise holds what `npm pack` does', () => {
  const listing = JSON.parse(succeed(root, ['npm', 'pack', '--json', '--dry-run', '--ignore-scripts']).stdout);
  const [{ files }] = Object.values<{ files: { path: string }[] }>(listing);
  const others = (paths) => paths.filter((path) => !isPrebuilt(path)).sort();
  expect(others(pathsIn(releaseTarball))).toEqual(others(files.map(({ path }) => path)));
});

test.each(['--ignore-scripts', '--ignore-scripts=false'])('installs with %s and no compiler', (option) => {
  const project = installInNewProject([option, releaseTarball], NO_COMPILER);
  expectToFit(project);
  expectSubpaths(project);
});
