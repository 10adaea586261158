import { counted } from '../../lib/plot/svg.js';
import type { Limit, Limits } from '../harness/limits.js';
import type { MemoryResult } from '../harness/memory.js';
import type { Settings } from '../harness/options.js';
import type { Failure, RunRecord } from '../harness/record.js';
import {
  fastestPeer,
  type GrowthResult,
  hasFailed,
  isChecked,
  type PeerResult,
  ratioOf,
  type Timing,
  type WorkResult,
} from '../harness/results.js';
import { judge } from '../harness/targets.js';
import type { Target } from '../harness/work.js';
import type { Peer } from '../peers/peer.js';
import {
  describeBlas,
  describeRange,
  describeRatio,
  describeShares,
  describeStop,
  longestRun,
  peerNotes,
  STOPPING_RULE,
} from './figures.js';
import { duration, giga, megabytes, table, times } from './format.js';

export function formatHeader(record: RunRecord, installed: readonly Peer[], { rounds, seconds }: Settings): string {
  const { machine, threads, peers, limits } = record;
  return table([
    ['CPU', `${machine.cpu}, ${machine.cores} logical cores, ${machine.platform}`],
    ['Threads', `${threads}`],
    ['Rounds', `${rounds}, in each of which every contender has one turn of ${seconds} s, in a new process`],
    ['', STOPPING_RULE],
    ['Ratios', "the median over the rounds of the peer's time ÷ ours; bounds and aims are judged without MKL"],
    ['eigenstat', `${machine.variant} variant, Eigen ${machine.eigen}, Node ${machine.node}`],
    ...installed.map((peer) => [peer.name, describePeer(peer)]),
    ...peers.missing.map(({ name, install }) => [name, `not found, so skipped. To install it: ${install}`]),
    ...peerNotes(record).map((note) => ['Note', note]),
    ['Peak rate', describeLimit(limits.flops, 'flop/s')],
    ['Bandwidth', describeLimit(limits.bytes, 'B/s read and written')],
  ]).join('\n');
}

export function formatWork(result: WorkResult, limits: Limits): string {
  const { name, size, ours, yardstick, peers, isPause, atLeast, aim, cost, memory, growth } = result;
  const fastest = fastestPeer(peers);
  const rows = [
    ['', 'call', isPause ? 'pause' : 'time', 'runs', ...(isPause ? ['', ''] : ['ratio', 'range']), 'answer'],
    ['eigenstat', name, ...timingCells(ours)],
    ...(yardstick ? [['eigenstat', yardstick.label, ...ratioCells(yardstick.timing, ours)]] : []),
    ...peers.map((peer) => peerRow(peer, ours)),
  ];
  const lines = [
    ...table(rows, [2, 3, 4]),
    ...peers.flatMap((peer) => (peer.status === 'failed' ? `FAILED: ${peer.title} ${peer.reason}` : [])),
    ...(isChecked(result) ? [] : ['No peer confirmed the answer.']),
    ...(fastest ? [`Ratio:    ${describeRatio(ratioOf(fastest.timing, ours))} ${fastest.title}`] : []),
    ...(isPause ? [`Worst:    ${duration(longestRun(ours))}`] : []),
    `At least: ${describeVerdict(atLeast, result)}`,
    ...(aim ? [`Aim:      ${describeVerdict(aim, result)}`] : []),
    ...(cost ? [`Share:    ${describeShares(result, limits, true)}`] : []),
    ...(memory ? [describeMemory(memory)] : []),
    ...(growth ? [describeGrowth(growth)] : []),
  ];
  return [`${name}, ${size}`, ...lines.map((line) => `  ${line}`)].join('\n');
}

export function formatFailure({ name, reason }: Failure): string {
  return `${name}\n  FAILED: ${reason}`;
}

export function formatSummary({ works, failures }: RunRecord): string {
  const verdicts = works.flatMap((work) => [
    { name: work.isPause ? work.name : `${work.name} speed`, met: judge(work.atLeast, work).met },
    ...(work.memory ? [{ name: `${work.name} memory`, met: work.memory.met }] : []),
    ...(work.growth ? [{ name: `${work.name} growth`, met: work.growth.met }] : []),
  ]);
  const aims = works.flatMap((work) => (work.aim ? [{ name: work.name, met: judge(work.aim, work).met }] : []));
  const having = (items: typeof verdicts, met: boolean | undefined) => items.filter((item) => item.met === met);
  const list = (title: string, items: readonly { name: string }[]) =>
    items.length > 0 ? [`${title}: ${items.map(({ name }) => name).join('; ')}.`] : [];
  return [
    `${having(verdicts, true).length} of ${counted(verdicts.length, 'target')} met.`,
    ...list('MISSED', having(verdicts, false)),
    ...list('Not judged', having(verdicts, undefined)),
    ...(aims.length > 0 ? [`${having(aims, true).length} of ${counted(aims.length, 'aim')} reached.`] : []),
    ...list('Short of the aim', having(aims, false)),
    ...list('FAILED, as a peer disagreed or did not finish', works.filter(hasFailed)),
    ...list('FAILED to finish', failures),
  ].join('\n');
}

function describePeer(peer: Peer): string {
  const blas = describeBlas(peer);
  return blas ? `${peer.version}, ${blas} (${peer.runner.program})` : peer.version;
}

function peerRow(result: PeerResult, ours: Timing): string[] {
  const untimed = (answer: string): string[] => [result.title, result.label, '', '', '', '', answer];
  if (result.status === 'missing') return untimed('skipped');
  if (result.status === 'failed') return untimed('FAILED');
  const answer = result.difference === 0 ? 'identical' : `agrees to ${result.difference.toExponential(0)}`;
  if (result.status === 'confirms') return untimed(answer);
  return [result.title, result.label, ...ratioCells(result.timing, ours), answer, describeStop(result) ?? ''];
}

function ratioCells(theirs: Timing, ours: Timing): string[] {
  const ratio = ratioOf(theirs, ours);
  return [...timingCells(theirs), times(ratio.median), describeRange(ratio)];
}

function describeLimit({ perSecond, by, on }: Limit, unit: string): string {
  return `${giga(perSecond)} G${unit}: the best run of any contender, on the same threads, at ${on} (${by})`;
}

function describeVerdict(target: Target, result: WorkResult): string {
  const { met, beside, without } = judge(target, result);
  const goal = 'seconds' in target ? duration(target.seconds) : `${target.ratio}×`;
  if (met === undefined) return `${goal}: not judged, for want of a peer's time`;
  const figure = beside ? `${describeRatio(beside.ratio)} ${beside.title}` : duration(result.ours.median);
  const caveat = without.length > 0 ? ` (judged without ${without.join(', ')})` : '';
  return `${goal}: ${verdict(met)}, at ${figure}${caveat}`;
}

function describeMemory({ extra, control, bound, label, met }: MemoryResult): string {
  const check = `with a deliberate copy, ${megabytes(control)}${control > bound ? '' : ', so the measure MISSES A COPY'}`;
  return `Memory:   ${verdict(met)}, ${megabytes(extra)} extra (at most ${megabytes(bound)}: ${label}); ${check}`;
}

function describeGrowth({ seconds, timeFactor, peaks, maxBytes, met }: GrowthResult): string {
  const time = `${duration(seconds)}, ${timeFactor.toFixed(1)} times as long`;
  const memory = `the process peaks at ${peaks.map(megabytes).join(' and then ')} (under ${megabytes(maxBytes)})`;
  return `Growth:   ${verdict(met)}; ten times the input takes ${time}; ${memory}`;
}

const verdict = (met: boolean) => (met ? 'met' : 'MISSED');
const timingCells = ({ median, turns }: Timing) => [duration(median), `${turns.flat().length}`];
