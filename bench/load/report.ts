// The figures of the two runs, and what is required of them.

import { MB } from '../harness/work.js';
import { duration, markdownRows } from '../report/format.js';
import { BURST_SIZE } from './bursts.js';
import type { Run } from './measure.js';

export const FULL_REQUESTS = 20_000;

export interface Runs {
  readonly requests: number;
  readonly async: Run;
  readonly sync: Run;
}

interface Figure {
  readonly name: string;
  show(run: Run): string;
  ratio?(runs: Runs): number;
  /** `isMet` gives undefined where the run is too short to tell. */
  readonly check?: { readonly text: string; isMet(runs: Runs): boolean | undefined };
}

const count = (value: number): string => value.toLocaleString('en-US');

function time(name: string, of: (run: Run) => number): Figure {
  return { name, show: (run) => duration(of(run)), ratio: ({ async, sync }) => of(async) / of(sync) };
}

function delay(name: string, of: (run: Run) => number): Figure {
  return { ...time(name, of), check: { text: 'under 0.1', isMet: ({ async, sync }) => of(async) < of(sync) / 10 } };
}

function memory(name: string, kind: 'live' | 'resident', maxGrowth: number): Figure {
  return {
    name: `${name} after each quarter, MB`,
    show: (run) => run.memory.map((reading) => Math.round(reading[kind] / MB)).join(', '),
    check: {
      text: `grows by under ${maxGrowth} MB`,
      isMet({ requests, async: { memory: readings } }) {
        // In a shorter run, the store of models is still filling after the first quarter.
        if (requests < FULL_REQUESTS) return undefined;
        return readings[readings.length - 1][kind] - readings[0][kind] < maxGrowth * MB;
      },
    },
  };
}

const FIGURES: readonly Figure[] = [
  {
    name: 'wrong or missing answers',
    show: ({ faults }) => count(faults.length),
    check: { text: 'none in either', isMet: ({ async, sync }) => async.faults.length + sync.faults.length === 0 },
  },
  delay('loop delay by turn, 99th percentile', ({ delays }) => delays.byTurn.p99),
  delay('loop delay by time, 99th percentile', ({ delays }) => delays.byTime.p99),
  time('loop delay, longest', ({ delays }) => delays.byTime.longest),
  time('file read, 99th percentile', ({ delays }) => delays.reads.p99),
  time('prediction, 99th percentile', (run) => run.predictionP99),
  time('small `lm`, 99th percentile', (run) => run.smallFitP99),
  time('all requests', (run) => run.seconds),
  { name: 'sent again after a 503', show: (run) => count(run.retries) },
  {
    name: 'abandoned fits cancelled',
    show: ({ cancelled, abandoned }) => `${cancelled} of ${abandoned}`,
    // A fit can end before its client's leaving is seen.
    check: { text: 'nine in ten', isMet: ({ async }) => async.cancelled >= 0.9 * async.abandoned },
  },
  memory('heap and buffers', 'live', 4),
  memory('resident memory', 'resident', 40),
  {
    name: 'resident memory at its peak, MB',
    show: (run) => count(Math.round(run.memory[run.memory.length - 1].peak / MB)),
  },
  {
    name: `longest file read during ${BURST_SIZE} large fits`,
    show: ({ burst }) => `${duration(burst.reads.longest)} of ${duration(burst.seconds)}`,
    check: { text: 'under half', isMet: ({ async: { burst } }) => burst.reads.longest < burst.seconds / 2 },
  },
  {
    name: `CPU time of those ${BURST_SIZE} if abandoned`,
    show: ({ burst }) => `${duration(burst.abandonedCpu)} of ${duration(burst.answeredCpu)}`,
    check: { text: 'under half', isMet: ({ async: { burst } }) => burst.abandonedCpu < burst.answeredCpu / 2 },
  },
  {
    name: 'exits by itself',
    show: ({ exited }) => (exited ? 'yes' : 'no'),
    check: { text: 'both', isMet: ({ async, sync }) => async.exited && sync.exited },
  },
];

export function hasFailed(runs: Runs): boolean {
  return FIGURES.some(({ check }) => check?.isMet(runs) === false);
}

function verdict({ check }: Figure, runs: Runs): string {
  if (check === undefined) return '';
  const isMet = check.isMet(runs);
  if (isMet === undefined) return `${check.text}: not judged`;
  return `${check.text}: ${isMet ? 'met' : 'FAILED'}`;
}

export function formatTable(runs: Runs): string {
  return markdownRows([
    [`${count(runs.requests)} requests`, '`.async`', 'sync', 'ratio', 'check'],
    ['---', '---:', '---:', '---:', '---'],
    ...FIGURES.map((figure) => [
      figure.name,
      figure.show(runs.async),
      figure.show(runs.sync),
      figure.ratio?.(runs).toPrecision(2) ?? '',
      verdict(figure, runs),
    ]),
  ]);
}
