// Times the refusal of input past each limit, under the cap on memory, and fails where one takes a second.

import { canCap, type Outcome, runCapped } from '../test/limits/capped.mjs';
import { readTable } from '../test/limits/table.mjs';
import { describeMachine } from './harness/machine.js';
import { duration, table } from './report/format.js';

const MAX_SECONDS = 1;
const SLOWEST_SHOWN = 4;

const GROUPS = [
  { setting: 'limits', title: 'past a limit', maxSeconds: MAX_SECONDS },
  { setting: 'failing', title: 'out of memory, where allocations fail', maxSeconds: MAX_SECONDS },
  { setting: 'container', title: 'out of memory, as in a container', maxSeconds: MAX_SECONDS },
  { setting: 'heap', title: 'out of heap', maxSeconds: MAX_SECONDS },
  { setting: 'filling', title: 'found only by reading up to the cap', maxSeconds: Number.POSITIVE_INFINITY },
];

const limits = readTable();

function faultOf({ row, past, worksAfter }: Outcome, maxSeconds: number): string {
  if (past.code !== limits.find(({ what }) => what.startsWith(row))?.code) return `FAILED: ${past.code}`;
  if (!worksAfter) return 'FAILED: the next call is wrong';
  return past.seconds < maxSeconds ? '' : 'FAILED: too slow';
}

if (!canCap) throw new Error('the cap on memory needs Linux, and an ordinary build');
const { cpu, cores, node } = describeMachine();
console.log(`${cpu}, ${cores} cores, Node ${node}`);
for (const { setting, title, maxSeconds } of GROUPS) {
  const outcomes = runCapped(setting).sort((a, b) => b.past.seconds - a.past.seconds);
  const rows = outcomes.map((outcome) => [
    outcome.name,
    duration(outcome.past.seconds),
    `CPU ${duration(outcome.past.cpuSeconds)}`,
    faultOf(outcome, maxSeconds),
  ]);
  const shown = rows.filter(([, , , fault], k) => k < SLOWEST_SHOWN || fault !== '');
  console.log(`\n${title}: the slowest of ${outcomes.length} cases\n${table(shown, [1]).join('\n')}`);
  if (rows.some(([, , , fault]) => fault !== '')) process.exitCode = 1;
}
