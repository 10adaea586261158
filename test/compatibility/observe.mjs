import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const COMMANDS = [
  ['lm', 'y ~ log(x) + group', 'rows.csv', '--weights', 'weight', '--save', 'model.json'],
  ['glm', 'won ~ z', 'rows.csv', '--family', 'binomial', '--subset', 'x > 2'],
  ['predict', 'model.json', 'rows.csv', '--interval', 'prediction'],
  ['scale', 'rows.csv', '--columns', 'x,z'],
  ['pca', 'rows.csv', '--columns', 'x,z,y', '--scale', '--rank', '2'],
  ['qr-keep', 'rows.csv'],
];

function observeIn(root, folder) {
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

/** What program.mjs and some commands give with the built package at `root`. */
export function observe(root) {
  // Inside a package, its own name can be imported.
  mkdirSync(join(root, '.build'), { recursive: true });
  const folder = mkdtempSync(join(root, '.build/release-'));
  try {
    return observeIn(root, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
}
