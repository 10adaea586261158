import { existsSync } from 'node:fs';
import { setThreads } from 'eigenstat';
import { findPeers } from '../peers/find.js';
import type { Peer } from '../peers/peer.js';
import { formatFailure, formatHeader, formatWork } from '../report/text.js';
import { subjectOf } from '../works/index.js';
import type { Job } from './job.js';
import { measureLimits } from './limits.js';
import { describeMachine } from './machine.js';
import type { Settings } from './options.js';
import { interruption } from './processes.js';
import {
  type Failure,
  type RunRecord,
  readRecord,
  requireSameConditions,
  withLimits,
  withOutcome,
  writeRecord,
} from './record.js';
import type { WorkResult } from './results.js';
import { runJob } from './run-job.js';
import { runWork } from './run-work.js';
import type { Work } from './work.js';

/** Prints each work as it ends, and adds it to the results in `saveFile`. */
export async function runWorks(
  works: readonly (Work | Job)[],
  settings: Settings,
  saveFile: string | undefined,
): Promise<RunRecord> {
  const { threads } = settings;
  setThreads(threads);
  const saved = saveFile !== undefined && existsSync(saveFile) ? readRecord(saveFile) : undefined;
  const { installed, list } = await findPeers(threads);
  const conditions = { machine: describeMachine(), threads, peers: list };
  if (saved && saveFile) requireSameConditions(saveFile, saved, conditions);

  const limits = await measureLimits(installed, settings);
  let record: RunRecord = saved ? withLimits(saved, limits) : { ...conditions, limits, works: [], failures: [] };
  console.log(formatHeader(record, installed, settings));

  for (const work of works) {
    const writer = 'input' in work ? undefined : work.writer;
    if (writer !== undefined && !installed.some(({ name }) => name === writer)) {
      console.log(`\n${work.name}: skipped, since ${writer} writes its input and is not installed`);
      continue;
    }
    const outcome = await measure(work, installed, settings);
    record = withOutcome(record, outcome);
    if (saveFile !== undefined) writeRecord(saveFile, record);
    console.log(`\n${'reason' in outcome ? formatFailure(outcome) : formatWork(outcome, record.limits)}`);
  }
  return record;
}

async function measure(
  work: Work | Job,
  installed: readonly Peer[],
  settings: Settings,
): Promise<WorkResult | Failure> {
  const { name, size, atLeast, aim } = work;
  const { rounds, seconds } = settings;
  try {
    const measured = await ('input' in work ? runWork(work, installed, settings) : runJob(work, installed, settings));
    return { name, size, subject: subjectOf(work), rounds, seconds, atLeast, aim, ...measured };
  } catch (error) {
    interruption.throwIfAborted();
    return { name, reason: (error as Error).message };
  }
}
