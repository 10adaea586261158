import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readArrays } from './arrays.js';
import { benchPath, type Command, execute } from './processes.js';
import type { Arrays, CallSite } from './work.js';

/** How often a call runs in one turn. It runs at least once. */
export interface Repeats {
  /** With 0 there is no warm-up. */
  readonly warmUpSeconds: number;
  readonly seconds: number;
  /** Past `seconds`, it goes on until it has this many runs or `patienceSeconds` have passed. */
  readonly minRuns: number;
  readonly patienceSeconds: number;
}

export const ONCE: Repeats = { warmUpSeconds: 0, seconds: 0, minRuns: 1, patienceSeconds: 0 };

export function repeatsFor(seconds: number): Repeats {
  return { warmUpSeconds: seconds / 2, seconds, minRuns: 3, patienceSeconds: Math.min(1, 4 * seconds) };
}

export function needsAnotherRun(runs: number, elapsed: number, repeats: Repeats): boolean {
  return runs === 0 || elapsed < repeats.seconds || (runs < repeats.minRuns && elapsed < repeats.patienceSeconds);
}

/** Keeps a temporary folder for as long as `use` runs. */
export async function withFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'eigenstat-bench-'));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Where the runners look for a work's arrays. */
export const inputIn = (folder: string): string => join(folder, 'input');

/** The words that name a call to a runner. */
export function wordsFor({ file, setUp }: CallSite, layout?: string): string[] {
  return [benchPath(`works/${file}`), setUp, ...(layout ? [layout] : [])];
}

/**
 * Times a call in a process of its own, in `folder`. Every runner in bench/runners takes
 * `input output warmUpSeconds seconds minRuns patienceSeconds` and then the words in `which`, which name the call.
 * It writes the answer of its last timed run to output/answer, and each run's seconds to output/runs.txt.
 */
export async function timeCall(
  runner: Command,
  which: readonly string[],
  folder: string,
  { warmUpSeconds, seconds, minRuns, patienceSeconds }: Repeats,
): Promise<{ runs: number[]; answer: Arrays }> {
  const output = mkdtempSync(join(folder, 'output-'));
  try {
    const numbers = [warmUpSeconds, seconds, minRuns, patienceSeconds].map(String);
    await execute(runner, [inputIn(folder), output, ...numbers, ...which], folder);
    const runs = readFileSync(join(output, 'runs.txt'), 'utf8').trim().split('\n').map(Number);
    return { runs, answer: readArrays(join(output, 'answer')) };
  } finally {
    rmSync(output, { recursive: true });
  }
}
