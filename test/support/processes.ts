import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { slowdown } from './pace.mjs';

/** Far longer than any script here needs: it only tells a process that never ends from one that does. */
const HUNG_AFTER_MS = 30_000 * slowdown;

/** Runs an ES module in a new Node process, in which 'eigenstat' is this checkout. */
export function runScript(source: string, env: Record<string, string | undefined> = {}) {
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '--eval', source], {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    // A trial's options choose the binaries under test.
    env: { ...process.env, ...env, NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${env.NODE_OPTIONS ?? ''}` },
    encoding: 'utf8',
    timeout: HUNG_AFTER_MS,
  });
  return { status, signal, stdout: stdout.trim(), stderr };
}

/** What `runScript` gives for a process that prints this and ends by itself. */
export const cleanExit = (stdout: string) => ({ status: 0, signal: null, stdout, stderr: '' });
