import { writeFileSync } from 'node:fs';
import { setThreads } from 'eigenstat';
import { compare, hasFailed, type WorkResult } from './harness/compare.js';
import type { Job } from './harness/job.js';
import { measureLimits } from './harness/limits.js';
import { describeMachine } from './harness/machine.js';
import { type Options, parseOptions, USAGE, UsageError } from './harness/options.js';
import { interruption } from './harness/processes.js';
import { runJob } from './harness/run-job.js';
import type { Work } from './harness/work.js';
import { findPeers } from './peers/find.js';
import { drawChart } from './report/chart.js';
import { formatMarkdown } from './report/markdown.js';
import { formatSweep, formatSweepHeader, formatSweepSummary } from './report/sweep.js';
import { formatHeader, formatSummary, formatWork } from './report/text.js';
import type { Kernel } from './sweep/kernels.js';
import { type SweepResult, sweep } from './sweep/sweep.js';
import { findVariants } from './sweep/variants.js';

function writeJson(file: string, record: object): void {
  writeFileSync(file, `${JSON.stringify(record, null, 2)}\n`);
}

async function runWorks(works: readonly (Work | Job)[], { settings, files }: Options): Promise<number> {
  setThreads(settings.threads);
  const machine = describeMachine();
  const peers = await findPeers(settings.threads);
  const limits = await measureLimits(peers.installed, settings);
  console.log(formatHeader(machine, peers, limits, settings));

  const results: WorkResult[] = [];
  for (const work of works) {
    const result = await ('input' in work
      ? compare(work, peers.installed, settings)
      : runJob(work, peers.installed, settings));
    console.log(`\n${formatWork(result, limits)}`);
    results.push(result);
  }
  console.log(`\n${formatSummary(results)}`);

  if (files.chart !== undefined) writeFileSync(files.chart, drawChart(results, machine, settings));
  if (files.markdown !== undefined) writeFileSync(files.markdown, formatMarkdown(results, machine, limits, settings));
  if (files.json !== undefined) {
    // A runner holds the whole environment, which does not belong in a file that people share.
    const installed = peers.installed.map(({ runner, ...peer }) => peer);
    writeJson(files.json, { machine, limits, settings, peers: { ...peers, installed }, works: results });
  }
  return results.some(hasFailed) ? 1 : 0;
}

async function runSweep(kernels: readonly Kernel[], { settings, files }: Options): Promise<number> {
  const machine = describeMachine();
  const variants = findVariants();
  console.log(formatSweepHeader(machine, variants));

  const results: SweepResult[] = [];
  for (const variant of variants.built) {
    for (const kernel of kernels) {
      const result = await sweep(kernel, variant, settings.threads);
      console.log(`\n${formatSweep(result)}`);
      results.push(result);
    }
  }
  console.log(`\n${formatSweepSummary(results)}`);
  if (files.json !== undefined) writeJson(files.json, { machine, sweeps: results });
  return 0;
}

async function main(options: Options): Promise<number> {
  const { help, task } = options;
  if (!help) return 'works' in task ? runWorks(task.works, options) : runSweep(task.kernels, options);
  console.log(USAGE);
  return 0;
}

try {
  process.exitCode = await main(parseOptions(process.argv.slice(2)));
} catch (error) {
  if (interruption.aborted) {
    process.exitCode = 130;
  } else if (error instanceof UsageError) {
    console.error(`bench: ${error.message}\nSee npm run bench -- --help.`);
    process.exitCode = 2;
  } else {
    throw error;
  }
}
