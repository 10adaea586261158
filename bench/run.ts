import { writeFileSync } from 'node:fs';
import { describeMachine } from './harness/machine.js';
import { type Options, parseOptions, USAGE, UsageError } from './harness/options.js';
import { interruption } from './harness/processes.js';
import { type RunRecord, readRecord } from './harness/record.js';
import { hasFailed } from './harness/results.js';
import { runWorks } from './harness/run-works.js';
import { installPeers } from './peers/install.js';
import { drawChart } from './report/chart.js';
import { formatMarkdown } from './report/markdown.js';
import { formatSweep, formatSweepHeader, formatSweepSummary } from './report/sweep.js';
import { formatFailure, formatSummary, formatWork } from './report/text.js';
import type { Kernel } from './sweep/kernels.js';
import { type SweepResult, sweep } from './sweep/sweep.js';
import { findVariants } from './sweep/variants.js';

function writeJson(file: string, record: object): void {
  writeFileSync(file, `${JSON.stringify(record, null, 2)}\n`);
}

function report(record: RunRecord, { files }: Options): number {
  console.log(`\n${formatSummary(record)}`);
  if (files.json !== undefined) writeJson(files.json, record);
  if (files.markdown !== undefined) writeFileSync(files.markdown, formatMarkdown(record));
  if (files.chart !== undefined) writeFileSync(files.chart, drawChart(record));
  return record.failures.length > 0 || record.works.some(hasFailed) ? 1 : 0;
}

function reportSaved(file: string, options: Options): number {
  const record = readRecord(file);
  const works = record.works.map((work) => formatWork(work, record.limits));
  console.log([...works, ...record.failures.map(formatFailure)].join('\n\n'));
  return report(record, options);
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
  const { task, settings, files } = options;
  switch (task.kind) {
    case 'works':
      return report(await runWorks(task.works, settings, files.save), options);
    case 'from':
      return reportSaved(task.file, options);
    case 'sweep':
      return runSweep(task.kernels, options);
    case 'install-peers':
      return installPeers();
    case 'help':
      console.log(USAGE);
      return 0;
  }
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
