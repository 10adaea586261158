import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isOnMkl, type Peer } from '../peers/peer.js';
import { ROW_FACTOR } from '../sweep/growth.js';
import { growthOf, type Usage } from './growth.js';
import type { Job, Run } from './job.js';
import type { Settings } from './options.js';
import { benchPath, type Command, execute, nodeEnvironment } from './processes.js';
import { type GrowthResult, type Measurements, median } from './results.js';
import { type Rival, runRounds } from './rounds.js';
import { needsAnotherRun, type Repeats, repeatsFor, withFolder } from './timing.js';
import type { Arrays } from './work.js';

/** The large input has one turn only, so that turn waits longer for its three runs. */
const GROWTH_PATIENCE_SECONDS = 10;

interface Outcome {
  readonly runs: readonly number[];
  readonly answer: Arrays;
  readonly stderr: string;
}

/** Removes what the program wrote, or the next one could pass off those files as its own answer. */
export async function timeProgram(command: Command, run: Run, folder: string, repeats: Repeats): Promise<Outcome> {
  const inputs = readdirSync(folder);
  const runs: number[] = [];
  try {
    for (let total = 0; ; ) {
      const start = performance.now();
      const { stdout, stderr } = await execute(command, run.args, folder);
      runs.push((performance.now() - start) / 1e3);
      total += runs[runs.length - 1];
      if (!needsAnotherRun(runs.length, total, repeats))
        return { runs, answer: await run.answer(stdout, folder), stderr };
    }
  } finally {
    for (const file of readdirSync(folder)) if (!inputs.includes(file)) rmSync(join(folder, file));
  }
}

function ourCommand(threads: number): Command {
  const args = ['--import', pathToFileURL(benchPath('runners/report-peak.mjs')).href, benchPath('../dist/cli/main.js')];
  return { program: process.execPath, args, env: nodeEnvironment(threads) };
}

function peakOf({ stderr }: Outcome): number {
  return Number(/^peak (\d+)$/m.exec(stderr)?.[1]);
}

async function measureGrowth(
  job: Job,
  writer: Command | undefined,
  usual: Usage,
  settings: Settings,
): Promise<GrowthResult | undefined> {
  const { maxBytes } = job;
  if (maxBytes === undefined) return undefined;
  const large = await withFolder(async (folder) => {
    await job.prepare(folder, ROW_FACTOR, writer);
    const repeats = { ...repeatsFor(settings.seconds), patienceSeconds: GROWTH_PATIENCE_SECONDS };
    return timeProgram(ourCommand(settings.threads), job.ours, folder, repeats);
  });
  return growthOf(usual, { seconds: median(large.runs), peak: peakOf(large) }, maxBytes);
}

export async function runJob(job: Job, installed: readonly Peer[], settings: Settings): Promise<Measurements> {
  const repeats = repeatsFor(settings.seconds);
  const writer = installed.find(({ name }) => name === job.writer)?.runner;
  let peak = 0;
  const { answer, ...times } = await withFolder(async (folder) => {
    await job.prepare(folder, 1, writer);
    const ours = async (): Promise<Outcome> => {
      const outcome = await timeProgram(ourCommand(settings.threads), job.ours, folder, repeats);
      peak = Math.max(peak, peakOf(outcome));
      return outcome;
    };
    const rivals = job.peers.map((run): Rival => {
      const { peer, label } = run;
      const found = installed.find(({ name }) => name === peer);
      const takeTurn = found && (() => timeProgram({ ...found.runner, args: found.flags ?? [] }, run, folder, repeats));
      return { peer, title: peer, onMkl: found !== undefined && isOnMkl(found), label, takeTurn };
    });
    return runRounds({ ours, rivals, tolerance: job.tolerance }, settings.rounds);
  });
  return { ...times, growth: await measureGrowth(job, writer, { seconds: times.ours.median, peak }, settings) };
}
