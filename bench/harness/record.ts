import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { PeerList } from '../peers/peer.js';
import { WORKS_AND_JOBS } from '../works/index.js';
import type { Limit, Limits } from './limits.js';
import type { Machine } from './machine.js';
import { UsageError } from './options.js';
import type { WorkResult } from './results.js';

/** A work whose own call, input or measurement failed. */
export interface Failure {
  readonly name: string;
  readonly reason: string;
}

/** What must be the same for all the figures of one report. */
export interface Conditions {
  readonly machine: Machine;
  readonly threads: number;
  readonly peers: PeerList;
}

/** Everything that the reports are made from. */
export interface RunRecord extends Conditions {
  readonly limits: Limits;
  readonly works: readonly WorkResult[];
  readonly failures: readonly Failure[];
}

export function readRecord(file: string): RunRecord {
  let record: Partial<RunRecord> | null;
  try {
    record = JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    throw new UsageError(`expected '${file}' to hold saved results; got ${(error as Error).message}`);
  }
  if (!Array.isArray(record?.works) || !Array.isArray(record.failures)) {
    throw new UsageError(`expected '${file}' to hold saved results; got other JSON`);
  }
  return record as RunRecord;
}

/** By way of another file, so that an interruption cannot leave half of one. */
export function writeRecord(file: string, record: RunRecord): void {
  writeFileSync(`${file}.part`, `${JSON.stringify(record)}\n`);
  renameSync(`${file}.part`, file);
}

export function requireSameConditions(file: string, saved: Conditions, present: Conditions): void {
  for (const key of ['machine', 'threads', 'peers'] as const) {
    if (isDeepStrictEqual(saved[key], JSON.parse(JSON.stringify(present[key])))) continue;
    throw new UsageError(`expected the results in '${file}' to have the ${key} of this run; name another file`);
  }
}

/** A limit is the highest rate ever reached, so the higher of two stands. */
export function withLimits(record: RunRecord, limits: Limits): RunRecord {
  const higher = (key: keyof Limits): Limit =>
    (limits[key].perSecond > record.limits[key].perSecond ? limits : record.limits)[key];
  return { ...record, limits: { flops: higher('flops'), bytes: higher('bytes') } };
}

/** Replaces whatever the record held for that work. A failure does too, or an old figure would pass for a new one. */
export function withOutcome(record: RunRecord, outcome: WorkResult | Failure): RunRecord {
  const works = record.works.filter(({ name }) => name !== outcome.name);
  const failures = record.failures.filter(({ name }) => name !== outcome.name);
  if ('reason' in outcome) return { ...record, works, failures: [...failures, outcome] };
  const place = ({ name }: WorkResult): number => WORKS_AND_JOBS.findIndex((work) => work.name === name);
  return { ...record, works: [...works, outcome].toSorted((a, b) => place(a) - place(b)), failures };
}
