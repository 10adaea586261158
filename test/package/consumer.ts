// A user's project, outside the checkout.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { modules } from '../../scripts/support/entries.mjs';
import { root } from '../../scripts/support/paths.mjs';
import { scratchFolder } from '../support/scratch.js';

export const NO_COMPILER = { CXX: 'no-such-compiler' };

const FIT = 'fastLmPure([[1, 1], [1, 2], [1, 3]], [2, 4, 6.5]).coefficients';

export function attempt(cwd: string, [command, ...args]: string[], env: NodeJS.ProcessEnv = {}) {
  return spawnSync(command, args, {
    cwd,
    env: { ...process.env, EIGENSTAT_VARIANT: '', ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
}

export function succeed(cwd: string, commandLine: string[], env?: NodeJS.ProcessEnv) {
  const result = attempt(cwd, commandLine, env);
  expect(result.status, `${commandLine.join(' ')}\n${result.stdout}${result.stderr}`).toBe(0);
  return result;
}

export function newProject(): string {
  const print = `console.log(JSON.stringify([...${FIT}]));\n`;
  return scratchFolder({
    'package.json': '{ "name": "consumer", "private": true }\n',
    'fit.mjs': `import { fastLmPure } from 'eigenstat';\n${print}`,
    'fit.cjs': `const { fastLmPure } = require('eigenstat');\n${print}`,
  });
}

export function installInNewProject(args: string[], env?: NodeJS.ProcessEnv): string {
  const project = newProject();
  succeed(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args], env);
  return project;
}

export function expectToFit(project: string): void {
  for (const script of ['fit.mjs', 'fit.cjs']) {
    const coefficients = JSON.parse(succeed(project, [process.execPath, script]).stdout);
    expect(coefficients).toEqual([expect.closeTo(-1 / 3, 12), expect.closeTo(2.25, 12)]);
  }
}

/** Each subpath loads by both means, and has the main entry's classes. */
export function expectSubpaths(project: string): void {
  const script = `
    const { Matrix } = require('eigenstat');
    const matrices = [
      require('eigenstat/sparse').SparseMatrix.identity(2).toDense(),
      require('eigenstat/geometry').Transform.identity(2).matrix(),
      require('eigenstat/tensor').Tensor.zeros([2, 2]).toMatrix(),
    ];
    Promise.all(${JSON.stringify(modules.map(({ specifier }) => specifier))}.map((name) => import(name)))
      .then(() => console.log(matrices.map((matrix) => matrix instanceof Matrix).join()));`;
  expect(succeed(project, [process.execPath, '--eval', script]).stdout).toBe('true,true,true\n');
}

/** Checks the shipped declarations too, in a project that has no @types/node. */
export function expectTypes(project: string): void {
  const source = [
    "import { fastLmPure } from 'eigenstat';",
    ...modules.map(({ specifier }, k) => `export * as module${k} from '${specifier}';`),
    `export const slope: number = ${FIT}[1];`,
    '// @ts-expect-error Proves that the types are more than `any`.',
    `export const wrong: string = ${FIT}[1];`,
  ].join('\n');
  const files = ['typed.mts', 'typed.cts'];
  for (const file of files) writeFileSync(join(project, file), source);
  const tsc = [process.execPath, join(root, 'node_modules/.bin/tsc'), '--noEmit', '--strict', '--target', 'es2023'];
  for (const module of ['nodenext', 'node16']) succeed(project, [...tsc, '--module', module, ...files]);
}
