import { execFile } from 'node:child_process';
import { setMaxListeners } from 'node:events';
import { fileURLToPath } from 'node:url';

/** A program with its first arguments. */
export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
}

const controller = new AbortController();
// An interruption ends the child and unwinds as an error does, so that temporary files are still removed.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => controller.abort());
export const interruption: AbortSignal = controller.signal;
// Node leaves a listener behind for each program that it does not find, and would warn of a leak.
setMaxListeners(0, interruption);

export function benchPath(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** Extra certificates have nothing to do with the work, and Node would spend over 100 ms on them as it starts. */
export function nodeEnvironment(threads: number): NodeJS.ProcessEnv {
  const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
  return { ...env, EIGENSTAT_THREADS: String(threads) };
}

export function nodeCommand(script: string, threads: number, v8Flags: readonly string[] = []): Command {
  // Swept in the background, dead buffers would be freed during the next measurement.
  const flags = ['--expose-gc', '--no-concurrent-array-buffer-sweeping', '--import', import.meta.resolve('tsx')];
  const env = nodeEnvironment(threads);
  return { program: process.execPath, args: [...v8Flags, ...flags, benchPath(script)], env };
}

export function withEnv(command: Command, env: NodeJS.ProcessEnv): Command {
  return { ...command, env: { ...command.env, ...env } };
}

/** Rejects with what the process wrote to stderr, if it fails. */
export function execute(
  command: Command,
  args: readonly string[],
  cwd?: string,
): Promise<{ stdout: string; stderr: string }> {
  return new Promise((resolve, reject) => {
    const options = { env: command.env, signal: interruption, cwd };
    execFile(command.program, [...command.args, ...args], options, (error, stdout, stderr) => {
      if (error === null) resolve({ stdout, stderr });
      else reject(new Error(`${command.program} failed (${error.signal ?? error.code})\n${stderr}`.trim()));
    });
  });
}
