// Loaders that cannot require an ES module: Jest's, and that of Node 22 before 22.12.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findCondaManager, fromCondaForge } from '../../scripts/support/conda.mjs';
import { workFolder } from '../../scripts/support/paths.mjs';
import { succeed } from './consumer.js';
import { projectWith, recipe } from './tools.js';

const project = projectWith('jest');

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

test('neither needs process.getBuiltinModule', () => {
  expectBothToWork(process.execPath, '--require', './as-node-21.cjs');
});

test.runIf(findCondaManager())('both work on Node 22.11', () => {
  expectBothToWork(join(fromCondaForge(['nodejs=22.11'], join(workFolder, 'node-22.11')), 'bin/node'));
});

test("every subpath works under Jest's defaults, as does the manual's test", () => {
  writeFileSync(join(project.folder, 'expected.txt'), project.report);
  writeFileSync(join(project.folder, 'manual.test.js'), recipe('Jest'));
  const { stdout } = succeed(project.folder, ['npx', 'jest', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ numPassedTestSuites: 2, numPassedTests: 3 });
});
