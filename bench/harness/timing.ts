import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readArrays, writeArrays } from './arrays.js';
import { benchPath, type Command, execute } from './processes.js';
import type { Arrays, CallSite } from './work.js';

export interface Timing {
  /** In seconds, as are the runs. */
  readonly median: number;
  readonly runs: readonly number[];
}

/** Where a work's files are, and how long its calls are repeated for. */
export interface Trial {
  readonly scratch: string;
  readonly input: string;
  readonly seconds: number;
  /** How many calls a run makes. */
  readonly batch: number;
}

export const LEAST_RUNS = 3;
const WARM_UP_SHARE = 0.25;

/** Keeps `arrays` in temporary files for as long as `use` runs. */
export async function withTrial<T>(
  arrays: Arrays,
  repeats: Pick<Trial, 'seconds' | 'batch'>,
  use: (trial: Trial) => Promise<T>,
): Promise<T> {
  const scratch = mkdtempSync(join(tmpdir(), 'eigenstat-bench-'));
  try {
    const input = join(scratch, 'input');
    writeArrays(input, arrays);
    return await use({ scratch, input, ...repeats });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The words that name a call to a runner. */
export function wordsFor({ file, setUp }: CallSite, layout?: string): string[] {
  return [benchPath(`works/${file}`), setUp, ...(layout ? [layout] : [])];
}

/**
 * Times a call in a process of its own. Every runner in bench/runners takes
 * `input output warmUpSeconds seconds leastRuns` and then the words in `which`, which name the call.
 * It writes the arrays of the answer to output/answer, and each run's seconds to output/runs.txt.
 */
export async function timeCall(
  runner: Command,
  which: readonly string[],
  { scratch, input, seconds, batch }: Trial,
): Promise<{ timing: Timing; answer: Arrays }> {
  const output = mkdtempSync(join(scratch, 'output-'));
  try {
    await execute(
      runner,
      [input, output, ...[seconds * WARM_UP_SHARE, seconds, LEAST_RUNS].map(String), ...which],
      scratch,
    );
    const lines = readFileSync(join(output, 'runs.txt'), 'utf8').trim().split('\n');
    const runs = lines.map((line) => Number(line) / batch);
    return { timing: { median: median(runs), runs }, answer: readArrays(join(output, 'answer')) };
  } finally {
    rmSync(output, { recursive: true });
  }
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
