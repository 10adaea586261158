import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

const COMMANDS = [
  ['lm', 'y ~ log(x) + group', 'rows.csv', '--weights', 'weight', '--save', 'model.json'],
  ['glm', 'won ~ z', 'rows.csv', '--family', 'binomial', '--subset', 'x > 2'],
  ['predict', 'model.json', 'rows.csv', '--interval', 'prediction'],
  ['scale', 'rows.csv', '--columns', 'x,z'],
  ['pca', 'rows.csv', '--columns', 'x,z,y', '--scale', '--rank', '2'],
  ['qr-keep', 'rows.csv'],
];

/** What program.mjs and some commands give, when they run in `folder` with the package at `root` installed. */
export function observe(root, folder) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/eigenstat'), 'junction');
  copyFileSync(new URL('program.mjs', import.meta.url), join(folder, 'program.mjs'));
  const run = (...args) =>
    JSON.parse(execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' }));
  const program = run('program.mjs');
  const command = join(root, 'dist/cli/main.js');
  return {
    ...program,
    commands: Object.fromEntries(COMMANDS.map((args) => [args[0], run(command, ...args, '--json')])),
  };
}
