// Loaders that cannot require an ES module: Jest's, and that of Node 22 before 22.12.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workFolder } from '../../scripts/support/paths.mjs';
import { attempt, succeed } from './consumer.js';
import { projectWith, recipe } from './tools.js';

const project = projectWith('jest');
const hasMicromamba = attempt('.', ['micromamba', '--version']).status === 0;

function expectBothToWork(...node: string[]): void {
  const run = (...args: string[]) => succeed(project.folder, [...node, ...args]).stdout;
  expect(run('app.cjs')).toBe(project.report);
  expect(run('app.mjs')).toBe(project.report.repeat(2));
  expect(JSON.parse(run('both.mjs'))).toEqual({ differing: [], threads: 3, binaries: 1 });
  const trees = 'node_modules/eigenstat/examples/trees.csv';
  run('node_modules/eigenstat/dist/cli/main.js', 'lm', 'Volume ~ Girth', trees, '--plot', 'fit.svg');
}

test('import and require give the same exports, with one addon and one pool', () => {
  expectBothToWork(process.execPath);
});

test('neither needs Node to require an ES module', () => {
  expectBothToWork(process.execPath, '--no-experimental-require-module');
});

test.runIf(hasMicromamba)('both work on Node 22.11', () => {
  const prefix = join(workFolder, 'node-22.11');
  const node = join(prefix, 'bin/node');
  const create = ['micromamba', 'create', '--quiet', '--yes', '--prefix', prefix, '--channel', 'conda-forge'];
  if (!existsSync(node)) succeed('.', [...create, 'nodejs=22.11']);
  expectBothToWork(node);
});

test("every subpath works under Jest's defaults, as does the manual's test", () => {
  writeFileSync(join(project.folder, 'expected.txt'), project.report);
  writeFileSync(join(project.folder, 'manual.test.js'), recipe('Jest'));
  const { stdout } = succeed(project.folder, ['npx', 'jest', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTestSuites: 2, numPassedTests: 3 });
});
