import { inspect } from 'node:util';
import { test } from 'vitest';
import { slowdown } from '../../support/pace.mjs';
import { scratchFolder } from '../../support/scratch.js';
import { Draw } from './draw.js';
import { Watchdog } from './watchdog.js';

export interface Trial {
  readonly draw: Draw;
  /** For files. Every input of a campaign has the same one. */
  readonly folder: string;
  /** Records a part of the input, to be printed if it fails. */
  show<Part>(name: string, part: Part): Part;
}

/** Makes an input and tries it. Gives whether it was accepted, and throws at a fault. */
type Target = (trial: Trial) => boolean | Promise<boolean>;

interface Failure {
  readonly error: Error;
  /** The same for failures that probably have one cause. */
  readonly kind: string;
  readonly input: Record<string, unknown>;
  readonly choices: number[];
}

const MAX_KINDS = 10;
const MAX_SHRINKS = 500;
const MAX_SHRINKING_MS = 10_000;
/** No input is over a few megabytes. */
const MAX_GROWTH_KB = 200_000;
const MAX_CPU_SECONDS = 3 * slowdown;

const { TEST_SEED = '1', TEST_RUNS, TEST_SECONDS } = process.env;

/** Only where a campaign was asked for, since costs depend on the machine. */
function requireProportion(before: NodeJS.ResourceUsage, after: NodeJS.ResourceUsage) {
  const [kilobytes, seconds] = [after.maxRSS - before.maxRSS, (after.userCPUTime - before.userCPUTime) / 1e6];
  if (kilobytes > MAX_GROWTH_KB) throw new Error(`memory out of proportion: the peak rose by ${kilobytes} kB`);
  if (seconds > MAX_CPU_SECONDS) throw new Error(`work out of proportion: ${seconds} s of CPU time`);
}

async function attempt(target: Target, draw: Draw, folder: string): Promise<boolean | Failure> {
  const input: Record<string, unknown> = {};
  const show = <Part>(name: string, part: Part) => {
    input[name] = part;
    return part;
  };
  try {
    const before = process.resourceUsage();
    const isAccepted = await target({ draw, folder, show });
    if (TEST_SECONDS || TEST_RUNS) requireProportion(before, process.resourceUsage());
    return isAccepted;
  } catch (thrown) {
    const error = thrown as Error;
    const kind = `${error.message.slice(0, 12)} ${error.stack?.match(/^ +at .*$/gm)?.slice(0, 2)}`;
    return { error, kind, input, choices: draw.choices };
  }
}

/** Drops and zeroes runs of choices, for as long as the failure stays. */
async function shrunk(target: Target, first: Failure, folder: string): Promise<Failure> {
  let failure = first;
  let tries = 0;
  const end = performance.now() + MAX_SHRINKING_MS;
  const weight = (choices: number[]) => choices.length + choices.filter(Boolean).length;
  const improves = async (choices: number[]) => {
    if (weight(choices) >= weight(failure.choices) || tries++ > MAX_SHRINKS || performance.now() > end) return false;
    const result = await attempt(target, Draw.replaying(choices), folder);
    if (typeof result === 'boolean' || result.kind !== first.kind) return false;
    if (weight(result.choices) >= weight(failure.choices)) return false;
    failure = result;
    return true;
  };
  for (const size of [64, 16, 8, 4, 3, 2, 1, 2, 1]) {
    for (let at = 0; at < failure.choices.length; at += Math.ceil(size / 2)) {
      while (await improves(failure.choices.toSpliced(at, size)));
      await improves(failure.choices.slice().fill(0, at, at + size));
    }
  }
  return failure;
}

/** Text shows its invisible characters, and a long run only its start. */
function legible(part: unknown): string {
  if (Buffer.isBuffer(part)) return legible(part.toString('latin1'));
  if (typeof part !== 'string') return inspect(part, { depth: 6, breakLength: 120 });
  const short = part.replace(/(.{1,9}?)\1{99,}/gs, (run, unit) => `«${run.length / unit.length} × ${unit}»`);
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(short.slice(0, 2000)).replace(/[\x7f-\xa0\u2028\ufeff]/g, escaped);
}

function report(seed: number, { error, input }: Failure) {
  const shown = Object.entries(input)
    .map(([name, part]) => `  ${name}: ${legible(part)}`)
    .join('\n');
  const stack = error.stack?.match(/^ +at .*$/gm)?.slice(0, 4) ?? [];
  return `TEST_SEED=${seed} TEST_RUNS=1 fails. Made smaller:\n${shown}\n${error.message.slice(0, 1000)}\n${stack.join('\n')}`;
}

/**
 * Tries `runs` inputs, or TEST_RUNS, or as many as fit TEST_SECONDS. Each has a seed of its own, the first
 * TEST_SEED. It goes on after a failure, so as to report each kind.
 */
export function fuzz(name: string, runs: number, target: Target) {
  const count = Number(TEST_RUNS ?? (TEST_SECONDS ? Number.POSITIVE_INFINITY : runs));
  test(name, { timeout: count === runs ? undefined : 0 }, async () => {
    const folder = scratchFolder();
    const end = performance.now() + 1000 * Number(TEST_SECONDS ?? Number.POSITIVE_INFINITY);
    const watchdog = TEST_SECONDS ? new Watchdog() : undefined;
    const reports = new Map<string, string>();
    let [seed, tried, accepted] = [Number(TEST_SEED), 0, 0];
    for (; tried < count && performance.now() < end && reports.size < MAX_KINDS; tried++) {
      watchdog?.begin(seed);
      const result = await attempt(target, Draw.seeded(seed), folder);
      if (typeof result === 'boolean') accepted += Number(result);
      else if (!reports.has(result.kind)) reports.set(result.kind, report(seed, await shrunk(target, result, folder)));
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    }
    await watchdog?.stop();
    if (count !== runs) process.stdout.write(`${name}: ${tried} inputs, of which ${accepted} were accepted\n`);
    if (reports.size > 0) throw new Error([...reports.values()].join('\n\n'));
    // Inputs that all fail at the door, or never fail, would test little.
    if (tried >= 30 && (accepted < tried / 20 || accepted > tried * 0.95))
      throw new Error(`expected a mixture of good and bad inputs; ${accepted} of ${tried} were accepted`);
  });
}
