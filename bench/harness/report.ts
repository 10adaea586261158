import type { Peer, Peers } from '../peers/find.js';
import { hasFailed, type PeerResult, type TargetResult, type WorkResult } from './compare.js';
import type { Machine } from './machine.js';
import type { MemoryResult } from './memory.js';
import type { Settings } from './options.js';
import type { Timing } from './timing.js';
import { MB } from './work.js';

export function formatHeader(machine: Machine, peers: Peers, { threads, seconds }: Settings): string {
  return table([
    ['CPU', `${machine.cpu}, ${machine.cores} logical cores, ${machine.platform}`],
    ['Threads', `${threads}`],
    ['Times', `the median of the runs in ${seconds} s, after a warm-up; a ratio is the peer's time ÷ ours`],
    ['eigenstat', `${machine.variant} variant, Eigen ${machine.eigen}, Node ${machine.node}`],
    ...peers.installed.map((peer) => [peer.name, describePeer(peer)]),
    ...peers.missing.map(({ name, install }) => [name, `not found, so skipped. To install it: ${install}`]),
  ]).join('\n');
}

export function formatWork({ name, size, ours, peers, target, memory }: WorkResult): string {
  const rows = [
    ['', 'call', 'time', 'runs', 'ratio', 'answer'],
    ['eigenstat', name, ...timingCells(ours)],
    ...peers.map(peerRow),
  ];
  const lines = [
    ...table(rows, [2, 3, 4]),
    ...peers.flatMap((result) => (result.status === 'failed' ? `FAILED: ${result.peer} ${result.reason}` : [])),
    describeTarget(target),
    ...(memory ? [describeMemory(memory)] : []),
  ];
  return [`${name}, ${size}`, ...lines.map((line) => `  ${line}`)].join('\n');
}

export function formatSummary(results: readonly WorkResult[]): string {
  const verdicts = results.flatMap(({ name, target, memory }) => [
    { name: `${name} speed`, met: target.reached?.met },
    ...(memory ? [{ name: `${name} memory`, met: memory.met }] : []),
  ]);
  const having = (met: boolean | undefined) => verdicts.filter((verdict) => verdict.met === met);
  const list = (title: string, items: readonly { name: string }[]) =>
    items.length > 0 ? [`${title}: ${items.map(({ name }) => name).join(', ')}.`] : [];
  return [
    `${having(true).length} of ${verdicts.length} targets met.`,
    ...list('MISSED', having(false)),
    ...list('Not judged', having(undefined)),
    ...list('FAILED, as a peer disagreed or did not finish', results.filter(hasFailed)),
  ].join('\n');
}

function describePeer({ version, kernel }: Peer): string {
  if (kernel === undefined) return version;
  const note = kernel.insteadOf ? ` (set by the benchmark: by itself it takes ${kernel.insteadOf} on this CPU)` : '';
  return `${version}, OpenBLAS kernel ${kernel.name}${note}`;
}

function peerRow(result: PeerResult): string[] {
  const { peer, label } = result;
  if (result.status !== 'agrees') return [peer, label, '', '', '', result.status === 'missing' ? 'skipped' : 'FAILED'];
  const { layout, timing, ratio, difference } = result;
  const answer = difference === 0 ? 'identical' : `agrees to ${difference.toExponential(0)}`;
  return [peer, layout ? `${label}, ${layout} order` : label, ...timingCells(timing), times(ratio), answer];
}

function describeTarget({ ratio, against, reached, without }: TargetResult): string {
  const goal = `at least ${ratio}× ${against.length > 1 ? 'the fastest of ' : ''}${against.join(', ')}`;
  if (reached === undefined) return `Speed:  not judged, for want of a peer's time (${goal})`;
  const caveat = without.length > 0 ? `; judged without ${without.join(', ')}` : '';
  return `Speed:  ${verdict(reached.met)}, ${times(reached.ratio)} ${reached.peer} (${goal}${caveat})`;
}

function describeMemory({ extra, control, bound, label, met }: MemoryResult): string {
  const check = `with a deliberate copy, ${megabytes(control)}${control > bound ? '' : ', so the measure MISSES A COPY'}`;
  return `Memory: ${verdict(met)}, ${megabytes(extra)} extra (at most ${megabytes(bound)}: ${label}); ${check}`;
}

const verdict = (met: boolean) => (met ? 'met' : 'MISSED');
const megabytes = (bytes: number) => `${(bytes / MB).toFixed(2)} MB`;
// Rounded down, so that a near miss never prints as the target.
const times = (ratio: number) => `${(Math.floor(ratio * 100) / 100).toFixed(2)}×`;
const timingCells = ({ median, runs }: Timing) => [`${(median * 1e3).toFixed(1)} ms`, `${runs.length}`];

function table(rows: readonly string[][], rightAligned: readonly number[] = []): string[] {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number) =>
    rightAligned.includes(column) ? cell.padStart(width(column)) : cell.padEnd(width(column));
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
