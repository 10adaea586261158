import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { isWindows } from '../support/platform.js';
import { reference } from '../support/reference.js';
import { scratchFolder } from '../support/scratch.js';

/** The package tests point this at an installed copy. */
const COMMAND =
  process.env.EIGENSTAT_TESTED_COMMAND ?? fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Windows does not read a script's first line. There npm writes a batch file that starts Node. */
const [PROGRAM, ...LEADING] = isWindows ? [process.execPath, COMMAND] : [COMMAND];

export const R = reference('cli/commands');

/** A folder with R's files and `more`, in which to run the command. */
export function workplace(more = {}) {
  const folder = scratchFolder({ ...R.files, ...more });
  const temporary = scratchFolder();
  const env = { ...process.env, TMPDIR: temporary, TEMP: temporary, EIGENSTAT: COMMAND };
  const options = { cwd: folder, env, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  const attempt = (args, input?, settings = {}) =>
    spawnSync(PROGRAM, [...LEADING, ...args], { ...options, input, ...settings });
  const run = (args, input?) => {
    const { status, stdout, stderr } = attempt(args, input);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  return {
    folder,
    temporary,
    attempt,
    run,
    json: (args, input?) => JSON.parse(run([...args, '--json'], input), (_, value) => value ?? Number.NaN),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    /** A line of bash, in which "$EIGENSTAT" is the command. Its test runs only if `hasBash`. */
    shell: (line) => spawnSync('bash', ['-o', 'pipefail', '-c', line], options),
    start(args, settings = {}) {
      const child = spawn(PROGRAM, [...LEADING, ...args], { ...options, ...settings });
      return { child, ended: once(child, 'close') };
    },
  };
}

/** The cells of CSV text that has no delimiter within a cell. */
export const cellsOf = (text, delimiter = ',') =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(delimiter));

export const numbersOf = (rows) => rows.map((row) => row.map(Number));

/** A message on standard error, without a stack. */
export function expectFailure({ status, stdout, stderr }, ...mentions) {
  expect({ status, stdout }, stderr).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^eigenstat [\w-]+: /);
  expect(stderr).not.toMatch(/^\s+at /m);
  for (const mention of mentions) expect(stderr).toMatch(mention);
}
