// Loads examples/server, through .async and then through sync calls. docs/servers.md gives the method.

import { Command, InvalidArgumentError } from 'commander';
import { describeMachine } from './harness/machine.js';
import { formatCalls } from './load/calls.js';
import { measure, type Run } from './load/measure.js';
import { DECK_SIZE } from './load/mix.js';
import { formatPileUp } from './load/pile-up.js';
import { FULL_REQUESTS, formatTable, hasFailed } from './load/report.js';
import type { Mode } from './load/served.js';
import { THREADS } from './load/service-process.js';

const MAX_FAULTS_SHOWN = 10;

function parseRequests(text: string): number {
  if (Number.isInteger(Number(text)) && Number(text) >= DECK_SIZE) return Number(text);
  throw new InvalidArgumentError(`Expected an integer of at least ${DECK_SIZE}.`);
}

const { requests, calls, pileUp } = new Command('npm run bench:load --')
  .description('Loads examples/server on loopback, prints a Markdown table, and exits with 1 if a check fails.')
  .option('--requests <count>', 'for each of the two runs', parseRequests, FULL_REQUESTS)
  .option('--calls', 'instead, time how long single calls hold the event loop')
  .option('--pile-up', 'instead, show the memory of a process after many calls at once')
  .parse()
  .opts<{ requests: number; calls?: true; pileUp?: true }>();

async function run(mode: Mode): Promise<Run> {
  console.error(`Sending ${requests} requests to the ${mode} service`);
  const result = await measure(mode, requests);
  for (const fault of result.faults.slice(0, MAX_FAULTS_SHOWN)) console.error(fault);
  return result;
}

function print(table: string): void {
  const { cpu, cores, variant, node } = describeMachine();
  console.log(`${table}\n\nMeasured on ${cpu}, ${cores} cores, ${THREADS} threads, ${variant}, Node ${node}.`);
}

if (calls) {
  print(await formatCalls());
} else if (pileUp) {
  print(await formatPileUp());
} else {
  const runs = { requests, async: await run('async'), sync: await run('sync') };
  print(formatTable(runs));
  if (hasFailed(runs)) process.exitCode = 1;
}
